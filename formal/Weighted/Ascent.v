(** If every valid state that cannot ascend is within the bound, then every valid state is.

    There are finitely many words on n variables, and so finitely many ratios. A step of the ascent
    leaves fewer of them above the state, or as many and fewer free variables. So it ends. *)
From Coq Require Import List ZArith Reals Lra Lia Wf_nat.
From Sigma3 Require Import Spec Basics.Sums.
From Sigma3 Require Import Basics.Lists Weighted.Argument Weighted.Words Weighted.States.
Import ListNotations.

Fixpoint all_words (alphabet : list letter) (length : nat) : list word :=
  match length with
  | 0 => [[]]
  | S shorter => flat_map (fun l => map (cons l) (all_words alphabet shorter)) alphabet
  end.

Lemma all_words_complete alphabet w : incl w alphabet -> In w (all_words alphabet (length w)).
Proof.
  induction w as [|l w IH]; simpl; [auto|].
  intros [Hl Hw]%incl_cons_inv.
  apply in_flat_map.
  eauto using in_map.
Qed.

Section Problem.
Variable Q : problem.

Definition all_ratios : list R :=
  let alphabet := Zero :: One :: map Free (all_classes Q) in
  let count_of w := sum (fun x => Z.b2z (is_counted Q x) * value Q w x)%Z (inputs (variables Q)) in
  map (fun w => IZR (count_of w) / price Q w)%R (all_words alphabet (variables Q)).

Lemma ratio_is_listed s : Valid Q s -> In (ratio Q s) all_ratios.
Proof.
  intros Hvalid.
  apply in_map_iff.
  exists (word_of Q s).
  split; [reflexivity|].
  rewrite <- (word_of_length Q s).
  apply all_words_complete.
  intros l [v [<- _]]%in_map_iff.
  pose proof (letters_known _ _ Hvalid v) as Hknown.
  destruct (s v); simpl in *; auto.
  right.
  right.
  apply in_map, in_seq.
  apply Nat.ltb_lt in Hknown.
  lia.
Qed.

Definition is_above (r r' : R) : bool := if Rlt_dec r r' then true else false.
Definition ratios_above (s : state) : nat := length (filter (is_above (ratio Q s)) all_ratios).

Lemma is_above_monotone low high r :
  (low <= high)%R -> is_above high r = true -> is_above low r = true.
Proof.
  unfold is_above.
  destruct (Rlt_dec high r), (Rlt_dec low r); auto.
  lra.
Qed.

Lemma no_more_above s s' : (ratio Q s <= ratio Q s')%R -> ratios_above s' <= ratios_above s.
Proof.
  intros Hle.
  apply filter_length_mono.
  eauto using is_above_monotone.
Qed.

Lemma fewer_above s s' :
  Valid Q s' -> (ratio Q s < ratio Q s')%R -> ratios_above s' < ratios_above s.
Proof.
  intros Hvalid Hlt.
  apply filter_length_strict with (a := ratio Q s').
  - eauto using is_above_monotone, Rlt_le.
  - now apply ratio_is_listed.
  - unfold is_above.
    destruct (Rlt_dec _ _); [lra|reflexivity].
  - unfold is_above.
    now destruct (Rlt_dec _ _).
Qed.

(** The two counts as one number, in which the free variables weigh less. *)
Definition steps_left (s : state) : nat := ratios_above s * S (variables Q) + free_count Q s.

Lemma free_count_at_most s : free_count Q s <= variables Q.
Proof.
  pose proof (filter_lengths (fun v => is_free (s v)) (seq 0 (variables Q))) as Hall.
  rewrite seq_length in Hall.
  unfold free_count.
  lia.
Qed.

Theorem bounded_at_the_summits bound :
  (forall s, Valid Q s -> ~ Can_ascend Q s -> (ratio Q s <= bound)%R) ->
  forall s, Valid Q s -> (ratio Q s <= bound)%R.
Proof.
  intros Hsummits s.
  induction s as [s IH] using (induction_ltof1 _ steps_left).
  unfold ltof in IH.
  intros Hvalid.
  apply Rnot_lt_le.
  intros Htoo_high.
  enough (Hstuck : ~ Can_ascend Q s) by (specialize (Hsummits s Hvalid Hstuck); lra).
  intros (s' & Hvalid' & Hstep).
  enough (Hnearer : steps_left s' < steps_left s) by (specialize (IH s' Hnearer Hvalid'); lra).
  pose proof (free_count_at_most s').
  unfold steps_left.
  destruct Hstep as [Hworse%fewer_above|[Has_bad%no_more_above Hfewer_free]]; [nia|assumption|nia].
Qed.

End Problem.
