(** Binomial coefficients. [choose] counts inputs one by one, so it serves only to state things.
    [binomial] gives the same number by t multiplications and divisions. *)
From Coq Require Import List ZArith Lia Bool.
From Sigma3 Require Import Spec Basics.Sums Basics.Inputs.
Local Open Scope Z_scope.

Lemma choose_none n : choose n 0 = 1.
Proof.
  induction n as [|n IH]; [reflexivity|].
  unfold choose.
  now rewrite count_S_0.
Qed.

Lemma choose_from_none t : choose 0 (S t) = 0.
Proof. reflexivity. Qed.

Lemma choose_pascal n t : choose (S n) (S t) = choose n (S t) + choose n t.
Proof. apply count_S_S. Qed.

Lemma choose_nonneg n t : 0 <= choose n t.
Proof. apply count_nonneg. Qed.

Lemma count_le_choose n t p : count n t p <= choose n t.
Proof. now apply count_le. Qed.

Lemma choose_too_many n t : (n < t)%nat -> choose n t = 0.
Proof.
  revert t.
  induction n as [|n IH]; intros [|t] Hmore; try easy.
  rewrite choose_pascal, !IH; lia.
Qed.

Lemma choose_positive n t : (t <= n)%nat -> 0 < choose n t.
Proof.
  revert t.
  induction n as [|n IH]; intros [|t] Hfewer; rewrite ?choose_none; try easy.
  rewrite choose_pascal.
  apply Z.add_nonneg_pos; [apply choose_nonneg|apply IH; lia].
Qed.

Lemma choose_next n t :
  Z.of_nat (S t) * choose n (S t) = (Z.of_nat n - Z.of_nat t) * choose n t.
Proof.
  revert t.
  induction n as [|n IH]; intros [|t].
  - reflexivity.
  - rewrite !choose_from_none.
    lia.
  - specialize (IH 0%nat).
    rewrite choose_pascal, !choose_none in *.
    lia.
  - rewrite !choose_pascal.
    generalize (IH t) (IH (S t)).
    lia.
Qed.

(** Both sides count the inputs with one of their 1s marked, ... *)
Lemma choose_marked_one n t :
  Z.of_nat (S t) * choose (S n) (S t) = Z.of_nat (S n) * choose n t.
Proof.
  rewrite choose_pascal.
  generalize (choose_next n t).
  lia.
Qed.

(** ... or one of their 0s. *)
Lemma choose_marked_zero n t :
  (Z.of_nat (S n) - Z.of_nat t) * choose (S n) t = Z.of_nat (S n) * choose n t.
Proof. now rewrite <- choose_next, choose_marked_one. Qed.

(** The small factor comes first, since a product takes one addition for each of its bits. *)
Fixpoint binomial (n t : nat) : Z :=
  match t with
  | O => 1
  | S s => (Z.of_nat n - Z.of_nat s) * binomial n s / Z.of_nat t
  end.

Theorem binomial_is_choose n t : binomial n t = choose n t.
Proof.
  induction t as [|t IH]; cbn [binomial].
  - now rewrite choose_none.
  - now rewrite IH, <- choose_next, Z.mul_comm, Z.div_mul.
Qed.
