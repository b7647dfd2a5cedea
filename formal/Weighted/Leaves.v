(** The states that need no table.

    A state's floor is the input with its 1s true and all else false. If the floor is a model, it
    is the only one that can count, and the ratio is at most a^t. If not, it falsifies a clause,
    of which only positive literals are left. *)
From Coq Require Import List ZArith Reals Lra Lia Bool.
From Sigma3 Require Import Spec Basics.Sums Basics.Inputs.
From Sigma3 Require Import Basics.Lists Weighted.Argument Weighted.Words Weighted.States.
Import ListNotations.

Definition is_one (l : letter) : bool := match l with One => true | _ => false end.
Definition floor : word -> input := map is_one.

Section Parameters.
Variable P : parameters.
Hypothesis Hparameters : parameters_ok P = true.

(** The sum of a word's values on all inputs of weight t. *)
Definition slice_value (w : word) (t : nat) : Z :=
  sum (fun x => Z.b2z (weight x =? t)%nat * value P w x)%Z (inputs (length w)).

Lemma slice_value_cons l w t : slice_value (l :: w) t =
  (letter_value P l false * slice_value w t +
   match t with O => 0 | S lower => letter_value P l true * slice_value w lower end)%Z.
Proof.
  unfold slice_value.
  cbn [length].
  rewrite sum_inputs_S.
  f_equal; [|destruct t].
  - rewrite <- sum_scale.
    apply sum_ext.
    intros.
    apply Z.mul_shuffle3.
  - cbn.
    rewrite sum_constant.
    lia.
  - rewrite <- sum_scale.
    apply sum_ext.
    intros.
    apply Z.mul_shuffle3.
Qed.

Lemma nothing_below_the_floor w t : t < weight (floor w) -> slice_value w t = 0%Z.
Proof.
  revert t.
  induction w as [|l w IH]; intros t Hlight; [easy|].
  simpl floor in Hlight.
  rewrite weight_cons in Hlight.
  rewrite slice_value_cons.
  destruct l, t; simpl in Hlight; cbn [letter_value]; rewrite ?(IH t), ?IH by lia; lia.
Qed.

(** This is a, with the [weight_unit] that a value has for each true variable. *)
Definition scaled_a : R := IZR (weight_unit P) / letter_price P One.

Lemma scaled_a_positive : (0 < scaled_a)%R.
Proof.
  apply Rdiv_lt_0_compat; [now apply IZR_lt, weight_unit_positive|now apply letter_price_positive].
Qed.

Lemma slice_value_at_the_floor w t :
  t <= weight (floor w) -> (IZR (slice_value w t) <= scaled_a ^ t * price P w)%R.
Proof.
  revert t.
  induction w as [|l w IH]; intros t Hlight.
  - apply Nat.le_0_r in Hlight as ->.
    cbn.
    lra.
  - simpl floor in Hlight.
    rewrite weight_cons in Hlight.
    rewrite slice_value_cons.
    cbn [price].
    pose proof (price_positive P Hparameters w) as Hprice.
    pose proof (letter_price_positive P Hparameters l) as Hletter.
    destruct l as [| |c]; cbn [letter_value]; simpl in Hlight.
    + rewrite price_of_zero, Rmult_1_l by assumption.
      replace (_ + _)%Z with (slice_value w t) by (destruct t; lia).
      auto.
    + rewrite Z.mul_0_l, Z.add_0_l.
      destruct t as [|t]; [simpl; nra|].
      rewrite mult_IZR.
      replace (scaled_a ^ S t * _)%R with (IZR (weight_unit P) * (scaled_a ^ t * price P w))%R.
      * apply Rmult_le_compat_l; [now apply Rlt_le, IZR_lt, weight_unit_positive|auto with arith].
      * simpl.
        unfold scaled_a at 2.
        field.
        lra.
    + replace (_ + _)%Z with (slice_value w t); cycle 1.
      { destruct t as [|t]; [|rewrite (nothing_below_the_floor w t)]; lia. }
      apply (Rle_trans _ _ _ (IH t Hlight)), Rmult_le_compat_l.
      * apply pow_le, Rlt_le, scaled_a_positive.
      * pose proof (factor_at_least_1 P Hparameters c).
        nra.
Qed.

End Parameters.

Section State.
Variables (Q : problem) (s : state).
Hypothesis Hparameters : parameters_ok Q = true.

Definition Within_bound : Prop :=
  (IZR (weighted_count Q s) <= scaled_a Q ^ threshold Q * price Q (word_of Q s))%R.

Lemma within_bound_by_ratio : Within_bound <-> (ratio Q s <= scaled_a Q ^ threshold Q)%R.
Proof.
  unfold Within_bound.
  rewrite count_by_ratio by assumption.
  pose proof (price_positive Q Hparameters (word_of Q s)) as Hprice.
  split; [now apply Rmult_le_reg_r|now apply Rmult_le_compat_r, Rlt_le].
Qed.

Theorem floor_is_a_model :
  sound (variables Q) (threshold Q) (satisfies (formula Q)) ->
  satisfies (formula Q) (floor (word_of Q s)) = true -> Within_bound.
Proof.
  intros Hsound Hheavy%Hsound; [|unfold floor; now rewrite map_length, word_of_length].
  eapply Rle_trans; [|now apply slice_value_at_the_floor].
  apply IZR_le.
  unfold slice_value.
  rewrite word_of_length.
  apply sum_le.
  intros x _.
  apply Z.mul_le_mono_nonneg_r; [now apply value_nonneg|].
  unfold is_counted.
  now destruct (weight x =? threshold Q), (satisfies (formula Q) x).
Qed.

Theorem clause_is_empty : Forces Q s [] -> Within_bound.
Proof.
  intros Hforces.
  unfold Within_bound, weighted_count.
  rewrite (sum_ext _ (fun _ => 0%Z)).
  - rewrite sum_constant, Z.mul_0_r.
    apply Rlt_le, Rmult_lt_0_compat; [now apply pow_lt, scaled_a_positive|now apply price_positive].
  - intros x Hx%in_inputs.
    destruct (is_counted Q x) eqn:Hcounted; [|reflexivity].
    apply andb_prop in Hcounted as [_ Hmodel].
    destruct (Z.eq_dec (value Q (word_of Q s) x) 0) as [->|Hvalue]; [reflexivity|].
    now destruct (Hforces x Hx Hmodel Hvalue) as [v [[] _]].
Qed.

Lemma bit_of_floor v : bit (floor (word_of Q s)) v = true <-> v < variables Q /\ s v = One.
Proof.
  unfold bit, floor, word_of.
  rewrite map_map.
  destruct (Nat.lt_ge_cases v (variables Q)) as [Hv|Hv].
  - rewrite (nth_indep _ _ (is_one (s 0))) by now rewrite map_length, seq_length.
    rewrite (map_nth (fun u => is_one (s u))), seq_nth by assumption.
    simpl.
    destruct (s v); simpl; intuition discriminate.
  - rewrite nth_overflow by now rewrite map_length, seq_length.
    intuition (discriminate || lia).
Qed.

Theorem floor_falsifies_a_clause : satisfies (formula Q) (floor (word_of Q s)) = false ->
  exists c, In c (formula Q) /\ negatives_are_false Q s c /\
            forall v, In v (positive_variables Q c) -> s v <> One.
Proof.
  intros (c & Hc & Hfalse)%forallb_false.
  exists c.
  split; [assumption|].
  assert (Hliterals : forall l, In l c -> holds (floor (word_of Q s)) l = false).
  { intros l Hl.
    rewrite <- not_true_iff_false in *.
    rewrite existsb_exists in Hfalse.
    eauto. }
  split.
  - intros v Hv%Hliterals.
    now apply bit_of_floor, negb_false_iff.
  - intros v [Hv Hholds%Hliterals%not_true_iff_false]%in_positive_variables Hone.
    now apply Hholds, bit_of_floor.
Qed.

End State.
