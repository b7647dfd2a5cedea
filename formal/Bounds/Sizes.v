(** From counts to sizes. The CNFs of a circuit for a threshold function are sound, and they cover
    its slice. With variables fixed, it is a circuit of the same size for a smaller slice. *)
From Coq Require Import List ZArith Lia.
From Sigma3 Require Import Spec Basics.Sums Basics.Inputs Basics.Claims.
From Sigma3 Require Import Bounds.Binomials Bounds.Restriction Bounds.Slices.
Local Open Scope Z_scope.

Lemma member_is_sound n t c f : computes n t c -> In f c -> sound n t (satisfies f).
Proof.
  intros Hcomputes Hf x Hx Hmodel.
  apply (Hcomputes x Hx), existsb_exists.
  now exists f.
Qed.

Lemma slice_is_covered n t c :
  computes n t c -> choose n t <= sum (fun f => count n t (satisfies f)) c.
Proof.
  intros Hcomputes.
  apply union_bound.
  intros x Hx Hweight _.
  apply (Hcomputes x Hx).
  lia.
Qed.

Lemma circuit_for_a_smaller_slice k m s n t : fits_in m s n t = true ->
  forall c, Forall (has_kind k) c -> computes n t c ->
  exists d, size d = size c /\ Forall (has_kind k) d /\ computes m s d.
Proof.
  revert n t.
  refine (slice_induction _ m s _ _); [eauto|].
  intros n t bit _ IH c Hkind Hcomputes.
  replace (size c) with (size (map (restrict 0 bit) c)) by (unfold size; now rewrite map_length).
  apply IH.
  - apply Forall_map.
    revert Hkind.
    apply Forall_impl, restrict_has_kind.
  - apply restrict_computes; [lia|assumption].
Qed.

Lemma slice_within_size_times_count k n t most c :
  count_at_most k n t most -> Forall (has_kind k) c -> computes n t c ->
  choose n t <= size c * most.
Proof.
  intros Hmost Hkind Hcomputes.
  rewrite Forall_forall in Hkind.
  rewrite (slice_is_covered n t c Hcomputes).
  apply sum_at_most.
  eauto using member_is_sound.
Qed.

Definition divided_up (a b : Z) : Z := (a - 1) / b + 1.

Theorem size_from_count k m s n t most : fits_in m s n t = true ->
  count_at_most k m s most -> size_at_least k n t (divided_up (binomial m s) (Z.max 1 most)).
Proof.
  intros Hfits Hmost c Hkind Hcomputes.
  destruct (circuit_for_a_smaller_slice k _ _ _ _ Hfits c) as [d [<- [Hd Hsmaller]]]; auto.
  apply Z.le_succ_l, Z.div_lt_upper_bound; [lia|].
  apply Z.lt_pred_le.
  rewrite binomial_is_choose, Z.mul_comm.
  rewrite (slice_within_size_times_count k m s most d) by assumption.
  apply Z.mul_le_mono_nonneg_l; [apply Nat2Z.is_nonneg|lia].
Qed.
