(** Weighted branching is sound: a proof that passes the checks gives S(n, t) <= a^t * B^n.

    Every summit is within the bound, by [Exclusion]. So every valid state is, by [Ascent]. The
    theorem is that, for the state in which all variables are fresh. *)
From Coq Require Import List ZArith Reals Lia Bool.
From Sigma3 Require Import Spec Basics.Sums Basics.Inputs.
From Sigma3 Require Import Basics.Lists Weighted.Argument Weighted.Words Weighted.States.
From Sigma3 Require Import Weighted.Leaves Weighted.Summits Weighted.Ascent.
From Sigma3 Require Import Weighted.Checker Weighted.Exclusion.
Import ListNotations.

Lemma kind_ok_sound P k f : kind_ok P k = true -> has_kind k f ->
  (forall c, In c f -> length (filter is_positive c) <= wide_length P) /\
  ((forall c, In c f -> length c <= wide_length P) \/ (forall l, is_dead P l = false)).
Proof.
  intros [Hpositives%Nat.leb_le Hwidth]%andb_prop Hkind.
  split; [intros c Hc%Hkind; lia|].
  apply orb_prop in Hwidth as [Hall_live|Hwidth%Nat.leb_le]; [right|left; intros c Hc%Hkind; lia].
  intros [| |c]; try reflexivity.
  rewrite forallb_forall in Hall_live.
  simpl.
  unfold class_at.
  edestruct (nth_in_or_default c (classes P)) as [Hin| ->]; [|reflexivity].
  now apply negb_true_iff, Hall_live.
Qed.

Definition all_fresh : state := fun _ => Free 0.

Lemma all_fresh_count (Q : problem) : class_weight (class_at Q 0) = weight_unit Q ->
  weighted_count Q all_fresh =
  (weight_unit Q ^ Z.of_nat (threshold Q) *
   count (variables Q) (threshold Q) (satisfies (formula Q)))%Z.
Proof.
  intros Hweight.
  rewrite count_as_sum, <- sum_scale.
  apply sum_ext.
  intros x Hx%in_inputs.
  unfold is_counted.
  destruct (Nat.eqb_spec (weight x) (threshold Q)) as [<-|]; [|simpl; lia].
  rewrite Z.mul_comm.
  f_equal.
  unfold word_of.
  rewrite (map_constant _ (Free 0)), seq_length, <- Hx by reflexivity.
  clear Hx.
  induction x as [|[] x IH]; [reflexivity| |]; cbn [length repeat value letter_value]; rewrite IH.
  - change (weight (true :: x)) with (S (weight x)).
    rewrite Nat2Z.inj_succ, Z.pow_succ_r; lia.
  - apply Z.mul_1_l.
Qed.

Lemma all_fresh_price (Q : problem) :
  price Q (word_of Q all_fresh) = (letter_price Q (Free 0) ^ variables Q)%R.
Proof.
  unfold word_of.
  rewrite (map_constant _ (Free 0)), seq_length by reflexivity.
  induction (variables Q); simpl; congruence.
Qed.

Section Outline.
Variables (O : outline) (k : kind).
Hypothesis Htables : Forall (Has_tables O) (tabled O).
Hypothesis Houtline : outline_ok O = true.
Hypothesis Hkind_ok : kind_ok O k = true.

Lemma valid_states_are_within_bound n t f s : has_kind k f -> sound n t (satisfies f) ->
  let Q := Problem O f n t in Valid Q s -> Within_bound Q s.
Proof.
  intros Hkind Hsound Q.
  pose proof Houtline as Hall.
  unfold outline_ok in Hall.
  rewrite !andb_true_iff in Hall.
  destruct Hall as [[[Hok _] Hshort] Hwide].
  destruct (kind_ok_sound _ _ _ Hkind_ok Hkind) as [Hpositives Hwidth].
  intros Hvalid.
  apply within_bound_by_ratio; [assumption|].
  revert s Hvalid.
  apply bounded_at_the_summits.
  intros s Hvalid Hstuck.
  apply within_bound_by_ratio; [assumption|].
  assert (Hsummit : Summit Q s) by now split.
  apply (summit_is_within_bound Q s Hsummit (short O)); try assumption.
  refine (lacks_wide_clauses Q s Hsummit _ _ _ _ Hwide).
  apply Forall_concat.
  exact (Forall_impl _ (lacks_the_tabled Q s Hsummit) Htables).
Qed.

Theorem weighted_branching_is_sound n t f : has_kind k f -> sound n t (satisfies f) ->
  let a := (/ letter_price O One)%R in
  let B := letter_price O (Free 0) in
  (IZR (count n t (satisfies f)) <= a ^ t * B ^ n)%R.
Proof.
  intros Hkind Hsound a B.
  pose proof Houtline as Hall.
  unfold outline_ok, fresh_ok in Hall.
  rewrite !andb_true_iff, Z.eqb_eq, negb_true_iff in Hall.
  destruct Hall as [[[Hok [[Hknown Halive] Hweight]] _] _].
  assert (Hbound : Within_bound (Problem O f n t) all_fresh).
  { apply valid_states_are_within_bound; try assumption.
    now split. }
  unfold Within_bound, scaled_a, Rdiv in Hbound.
  rewrite all_fresh_count, all_fresh_price in Hbound by assumption.
  cbn in Hbound.
  rewrite mult_IZR, <- pow_IZR, Rpow_mult_distr, Rmult_assoc in Hbound.
  apply Rmult_le_reg_l in Hbound; [assumption|].
  now apply pow_lt, IZR_lt, weight_unit_positive.
Qed.

End Outline.
