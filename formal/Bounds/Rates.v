(** Sizes for all n, from a bound S(n, t) <= A^t * B^(n - t).

    Let z = n - t, and fix all but u <= t of the 1s. That gives C(z + u, u) <= size * A^u * B^z.
    For Majority, each u <= z is allowed. If A >= 2, the best u lies among these, and summing over
    them finds it. Otherwise u = z is best. *)
From Coq Require Import List ZArith Reals Lia Lra.
From Sigma3 Require Import Spec Basics.Sums Basics.Growth.
From Sigma3 Require Import Bounds.Slices Bounds.Sizes Bounds.BinomialSums.
Local Open Scope R_scope.

Lemma size_nonneg c : 0 <= IZR (size c).
Proof. apply IZR_le, Nat2Z.is_nonneg. Qed.

Lemma sum_within_size (g : cnf -> Z) c most :
  (forall f, In f c -> IZR (g f) <= most) -> IZR (sum g c) <= IZR (size c) * most.
Proof.
  unfold size.
  induction c as [|f c IH]; intros Hmost; [simpl; lra|].
  cbn [sum length].
  rewrite Nat2Z.inj_succ, succ_IZR, plus_IZR.
  rewrite Rmult_plus_distr_r, Rmult_1_l, Rplus_comm.
  apply Rplus_le_compat; auto with datatypes.
Qed.

Lemma smaller_slice_from_growth k A B m s n t c :
  count_grows_at_most k A B -> fits_in m s n t = true ->
  Forall (has_kind k) c -> computes n t c ->
  IZR (choose m s) <= IZR (size c) * (A ^ s * B ^ (m - s)).
Proof.
  intros Hgrowth Hfits Hkind Hcomputes.
  destruct (circuit_for_a_smaller_slice k _ _ _ _ Hfits c) as [d [<- [Hd Hsmaller]]]; auto.
  apply fits_in_iff in Hfits as [Hs _].
  rewrite Forall_forall in Hd.
  apply (Rle_trans _ _ _ (IZR_le _ _ (slice_is_covered m s d Hsmaller))).
  apply sum_within_size.
  eauto using member_is_sound.
Qed.

Theorem size_from_growth k A B : count_grows_at_most k A B -> 0 < A /\ 0 < B ->
  forall n t c, (t <= n)%nat -> Forall (has_kind k) c -> computes n t c ->
  IZR (choose n t) / (A ^ t * B ^ (n - t)) <= IZR (size c).
Proof.
  intros Hgrowth [HA HB] n t c Ht Hkind Hcomputes.
  assert (Hpositive : 0 < A ^ t * B ^ (n - t)) by auto using Rmult_lt_0_compat, pow_lt.
  apply (Rmult_le_reg_r _ _ _ Hpositive).
  unfold Rdiv.
  rewrite Rmult_assoc, Rinv_l, Rmult_1_r by lra.
  apply (smaller_slice_from_growth k A B n t n t); auto.
  apply fits_in_iff.
  lia.
Qed.

(** Here [gain] is what the size gains for each of the z variables at 0, and [s] is the size. *)
Section TwoCases.
  Variables (A B gain s : R) (z : nat).
  Hypothesis HA : 0 < A.
  Hypothesis HB : 0 < B.
  Hypothesis Hgain : 0 <= gain.
  Hypothesis Hs : 0 <= s.
  Hypothesis Hslices : forall u, (u <= z)%nat -> IZR (choose (z + u) u) <= s * (A ^ u * B ^ z).

  Lemma gain_by_division factor total : 0 < factor -> gain * factor <= total ->
    total ^ z <= (INR z + 1) * s * factor ^ z -> gain ^ z <= (INR z + 1) * s.
  Proof.
    intros Hfactor Hproduct Htotal.
    apply (Rmult_le_reg_r (factor ^ z)); [now apply pow_lt|].
    apply Rle_trans with (2 := Htotal).
    rewrite <- Rpow_mult_distr.
    apply pow_incr.
    auto using Rmult_le_pos, Rlt_le.
  Qed.

  Lemma gain_by_the_central_slice : gain * A * B <= 4 -> gain ^ z <= (INR z + 1) * s.
  Proof.
    intros Hsmall.
    apply (gain_by_division (A * B) 4); [now apply Rmult_lt_0_compat|lra|].
    rewrite pow_IZR.
    apply (Rle_trans _ _ _ (IZR_le _ _ (central_is_large z))).
    rewrite mult_IZR, plus_IZR, <- INR_IZR_INZ, Rmult_assoc, Rpow_mult_distr.
    apply Rmult_le_compat_l; [generalize (pos_INR z); lra|auto].
  Qed.

  Lemma series_within_size x : 0 <= x -> A * x = 1 -> series x z z <= (INR z + 1) * (s * B ^ z).
  Proof.
    intros Hx Hinverse.
    apply series_at_most.
    intros u Hu.
    replace (s * B ^ z) with (s * (A ^ u * B ^ z) * x ^ u).
    - apply Rmult_le_compat_r; auto using pow_le.
    - transitivity (s * B ^ z * (A * x) ^ u); [rewrite Rpow_mult_distr|rewrite Hinverse, pow1].
      all: ring.
  Qed.

  Lemma gain_by_all_slices : 2 <= A -> gain * B * (A - 1) <= A -> gain ^ z <= (INR z + 1) * s.
  Proof.
    intros Htwo Hsmall.
    set (x := / A).
    assert (Hx : 0 <= x) by now apply Rlt_le, Rinv_0_lt_compat.
    assert (Hinverse : A * x = 1) by (apply Rinv_r; lra).
    assert (Hhalf : 2 * x <= 1) by (rewrite <- Hinverse; now apply Rmult_le_compat_r).
    apply (gain_by_division (B * (1 - x)) 1).
    - apply Rmult_lt_0_compat; lra.
    - replace (gain * _) with (gain * B * (A - 1) * x) by (unfold x; field; lra).
      rewrite <- Hinverse at 2.
      now apply Rmult_le_compat_r.
    - rewrite pow1, Rpow_mult_distr.
      apply (Rle_trans _ _ _ (series_is_large x z Hx Hhalf)).
      replace (_ * s * _) with ((1 - x) ^ z * ((INR z + 1) * (s * B ^ z))) by ring.
      apply Rmult_le_compat_l; [apply pow_le; lra|now apply series_within_size].
  Qed.
End TwoCases.

Lemma halves_of n : let t := ((n + 1) / 2)%nat in
  exists z, (n = z + t /\ (t = z \/ t = S z))%nat.
Proof.
  intros t.
  exists (n - t)%nat.
  generalize (Nat.div_mod (n + 1) 2) (Nat.mod_upper_bound (n + 1) 2).
  fold t.
  lia.
Qed.

Lemma power_by_squares base z t : 0 <= base <= 2 -> (t = z \/ t = S z) ->
  base ^ (z + t) <= 2 * (base * base) ^ z.
Proof.
  intros [Hnonneg Htwo] Ht.
  assert (Hsquares : 0 <= (base * base) ^ z) by auto using pow_le, Rmult_le_pos.
  destruct Ht as [->| ->]; rewrite ?Nat.add_succ_r; cbn [pow].
  all: rewrite pow_add, <- Rpow_mult_distr.
  - lra.
  - now apply Rmult_le_compat_r.
Qed.

Definition base_follows (A B base : R) : Prop :=
  0 < A /\ 0 < B /\ 0 <= base /\ base <= 2 /\
  (2 <= A /\ base * base * B * (A - 1) <= A \/ base * base * A * B <= 4).

Theorem base_from_growth k A B base : count_grows_at_most k A B -> base_follows A B base ->
  forall n c, Forall (has_kind k) c -> computes_majority n c ->
  base ^ n <= (INR n + 2) * IZR (size c).
Proof.
  intros Hgrowth (HA & HB & Hnonneg & Htwo & Hcases) n c Hkind Hcomputes.
  destruct (halves_of n) as [z [Hn Ht]].
  unfold computes_majority in Hcomputes.
  set (t := ((n + 1) / 2)%nat) in *.
  clearbody t.
  subst n.
  pose proof (size_nonneg c) as Hsize.
  assert (Hslices : forall u, (u <= z)%nat ->
                    IZR (choose (z + u) u) <= IZR (size c) * (A ^ u * B ^ z)).
  { intros u Hu.
    rewrite <- (Nat.add_sub z u) at 2.
    apply (smaller_slice_from_growth k A B _ _ (z + t) t); auto.
    apply fits_in_iff.
    lia. }
  assert (Hsquares : (base * base) ^ z <= (INR z + 1) * IZR (size c)).
  { destruct Hcases as [[Hlarge Hsmall]|Hsmall].
    - apply (gain_by_all_slices A B); auto using Rmult_le_pos.
    - apply (gain_by_the_central_slice A B); auto using Rmult_le_pos. }
  assert (Hones : INR z * IZR (size c) <= INR t * IZR (size c)).
  { apply Rmult_le_compat_r, le_INR; [assumption|lia]. }
  pose proof (power_by_squares base z t (conj Hnonneg Htwo) Ht) as Hpower.
  rewrite plus_INR.
  lra.
Qed.
