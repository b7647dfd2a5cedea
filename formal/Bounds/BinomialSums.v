(** Two estimates that turn a bound on each binomial coefficient into an exponential one.
    Each loses a factor of z + 1. *)
From Coq Require Import ZArith Reals Lia Lra.
From Sigma3 Require Import Spec Bounds.Binomials.

Lemma central_is_twice z : choose (S z + S z) (S z) = (2 * choose (z + S z) (S z))%Z.
Proof.
  apply (Z.mul_reg_l _ _ (Z.of_nat (S z))); [lia|].
  generalize (choose_marked_zero (z + S z) (S z)).
  cbn [Nat.add].
  lia.
Qed.

Lemma central_is_large z : (4 ^ Z.of_nat z <= (Z.of_nat z + 1) * choose (z + z) z)%Z.
Proof.
  induction z as [|z IH]; [reflexivity|].
  rewrite central_is_twice, Nat.add_succ_r, Nat2Z.inj_succ, Z.pow_succ_r by lia.
  transitivity (4 * ((Z.of_nat z + 1) * choose (z + z) z))%Z; [lia|].
  apply (Z.mul_le_mono_pos_l _ _ (Z.of_nat (S z))); [lia|].
  rewrite (Z.mul_shuffle3 _ _ (2 * _)), (Z.mul_shuffle3 _ 2), (Z.mul_shuffle3 _ 2).
  rewrite choose_marked_one.
  pose proof (Z.mul_nonneg_nonneg _ _ (Nat2Z.is_nonneg z) (choose_nonneg (z + z) z)).
  lia.
Qed.

Local Open Scope R_scope.

(** The terms up to x^last in the series of 1 / (1 - x)^(z + 1). *)
Fixpoint series (x : R) (z last : nat) : R :=
  match last with
  | O => 1
  | S before => series x z before + IZR (choose (z + last) last) * x ^ last
  end.

Lemma series_pascal x z last :
  (1 - x) * series x (S z) last = series x z last - IZR (choose (S z + last) last) * x ^ S last.
Proof.
  induction last as [|last IH]; cbn [series].
  - rewrite choose_none.
    ring.
  - rewrite Rmult_plus_distr_l, IH.
    cbn [Nat.add pow].
    rewrite choose_pascal, plus_IZR, Nat.add_succ_r.
    ring.
Qed.

(** This is the problem of points. A player who loses each round with a chance x <= 1/2 is no
    less likely to be first to z + 1 wins than to win a single round. *)
Lemma series_is_large x z : 0 <= x -> 2 * x <= 1 -> 1 <= (1 - x) ^ z * series x z z.
Proof.
  intros Hnonneg Hhalf.
  induction z as [|z IH]; [simpl; lra|].
  apply (Rle_trans _ _ _ IH).
  cbn [pow].
  rewrite (Rmult_comm (1 - x)), Rmult_assoc.
  apply Rmult_le_compat_l; [apply pow_le; lra|].
  rewrite series_pascal, central_is_twice, mult_IZR.
  cbn [series].
  assert (Hgain : 0 <= IZR (choose (z + S z) (S z)) * x ^ S z * (1 - 2 * x)).
  { apply Rmult_le_pos; [|lra].
    apply Rmult_le_pos; [apply IZR_le, choose_nonneg|now apply pow_le]. }
  cbn [pow] in *.
  lra.
Qed.

Lemma series_at_most x z last most :
  (forall u, (u <= last)%nat -> IZR (choose (z + u) u) * x ^ u <= most) ->
  series x z last <= (INR last + 1) * most.
Proof.
  induction last as [|last IH]; intros Hterms; cbn [series].
  - specialize (Hterms 0%nat (le_n _)).
    rewrite choose_none in Hterms.
    simpl in *.
    lra.
  - rewrite S_INR, Rmult_plus_distr_r, Rmult_1_l.
    apply Rplus_le_compat; auto.
Qed.
