(** A CNF accepts no larger share of its slice than is possible in a smaller slice.

    Fix each variable in turn to the same bit. The counts of these restrictions sum to the CNF's
    count, times the number of places at which an input of the slice has that bit. The same goes
    for the sizes of the slices. So the CNF's share is the mean of its restrictions' shares. *)
From Coq Require Import List ZArith Lia Bool.
From Sigma3 Require Import Spec Basics.Sums Basics.Inputs Basics.Claims.
From Sigma3 Require Import Bounds.Binomials Bounds.Restriction Bounds.Slices.
Local Open Scope Z_scope.

Definition places_with (bit : bool) (n t : nat) : Z :=
  if bit then Z.of_nat t else Z.of_nat n - Z.of_nat t.

Lemma sum_of_places bit x :
  sum (fun i => Z.b2z (eqb (nth i x false) bit)) (seq 0 (length x))
  = places_with bit (length x) (weight x).
Proof.
  induction x as [|first x IH]; [now destruct bit|].
  cbn [length seq sum].
  rewrite <- seq_shift, sum_map.
  cbn [nth].
  rewrite IH, weight_cons.
  destruct bit, first; cbn [places_with eqb Z.b2z Nat.b2n]; lia.
Qed.

Lemma double_counting n t bit p :
  sum (fun i => count n t (fun x => eqb (nth i x false) bit && p x)) (seq 0 n)
  = places_with bit n t * count n t p.
Proof.
  erewrite sum_ext by (intros; apply count_as_sum).
  rewrite sum_swap, count_as_sum, <- sum_scale.
  apply sum_ext.
  intros x <-%in_inputs.
  destruct (Nat.eqb_spec (weight x) t) as [<-|_]; [destruct (p x)|]; cbn [andb Z.b2z].
  - rewrite Z.mul_1_r, <- sum_of_places.
    apply sum_ext.
    intros.
    now rewrite andb_true_r.
  - erewrite sum_ext by (intros; now rewrite andb_false_r).
    rewrite sum_constant.
    cbn.
    lia.
  - rewrite sum_constant.
    lia.
Qed.

Lemma choose_marked n t bit :
  places_with bit (S n) (Nat.b2n bit + t) * choose (S n) (Nat.b2n bit + t)
  = Z.of_nat (S n) * choose n t.
Proof. destruct bit; [apply choose_marked_one|apply choose_marked_zero]. Qed.

(** No sound CNF accepts more than the share [part / whole] of the slice. *)
Definition share_at_most (k : kind) (part whole : Z) (n t : nat) : Prop :=
  forall f, has_kind k f -> sound n t (satisfies f) ->
  whole * count n t (satisfies f) <= part * choose n t.

Lemma share_with_one_more_variable k part whole n t bit : (t <= n)%nat ->
  share_at_most k part whole n t -> share_at_most k part whole (S n) (Nat.b2n bit + t).
Proof.
  intros Ht Hshare f Hkind Hsound.
  apply (Z.mul_le_mono_pos_l _ _ (places_with bit (S n) (Nat.b2n bit + t))).
  { destruct bit; cbn [places_with Nat.b2n]; lia. }
  rewrite (Z.mul_shuffle3 _ whole), <- double_counting, <- sum_scale.
  rewrite (Z.mul_shuffle3 _ part), choose_marked, Z.mul_shuffle3.
  rewrite sum_at_most; [now rewrite seq_length|].
  intros i Hi%in_seq.
  rewrite <- count_restrict by lia.
  apply Hshare.
  - now apply restrict_has_kind.
  - apply restrict_sound; [lia|assumption].
Qed.

Theorem by_averaging k m s n t most : fits_in m s n t = true ->
  count_at_most k m s most -> count_at_most k n t (binomial n t * most / binomial m s).
Proof.
  intros Hfits Hmost.
  rewrite !binomial_is_choose.
  assert (Hpositive : 0 < choose m s).
  { apply choose_positive.
    now apply fits_in_iff in Hfits. }
  assert (Hshare : share_at_most k most (choose m s) n t).
  { revert n t Hfits.
    apply slice_induction; [|apply share_with_one_more_variable].
    intros f Hkind Hsound.
    rewrite Z.mul_comm.
    apply Z.mul_le_mono_pos_r; auto. }
  intros f Hkind Hsound.
  rewrite Z.mul_comm.
  apply Z.div_le_lower_bound; auto.
Qed.
