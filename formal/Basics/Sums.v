(** Finite sums of integers. *)
From Coq Require Import List ZArith Lia Permutation.
Import ListNotations.
Local Open Scope Z_scope.

Fixpoint sum {A} (f : A -> Z) (l : list A) : Z :=
  match l with [] => 0 | a :: rest => f a + sum f rest end.

Lemma sum_ext {A} (f g : A -> Z) l : (forall a, In a l -> f a = g a) -> sum f l = sum g l.
Proof. induction l as [|a l IH]; simpl; intros Hsame; [|rewrite Hsame, IH]; auto. Qed.

Lemma sum_le {A} (f g : A -> Z) l : (forall a, In a l -> f a <= g a) -> sum f l <= sum g l.
Proof. induction l; simpl; intros; [lia|]. apply Z.add_le_mono; auto. Qed.

Lemma sum_constant {A} c (l : list A) : sum (fun _ => c) l = Z.of_nat (length l) * c.
Proof. induction l; cbn [sum length]; lia. Qed.

Lemma sum_nonneg {A} (f : A -> Z) l : (forall a, In a l -> 0 <= f a) -> 0 <= sum f l.
Proof. induction l; simpl; intros; [lia|]. apply Z.add_nonneg_nonneg; auto. Qed.

Lemma sum_app {A} (f : A -> Z) l l' : sum f (l ++ l') = sum f l + sum f l'.
Proof. induction l; simpl; lia. Qed.

Lemma sum_map {A B} (f : B -> Z) (g : A -> B) l : sum f (map g l) = sum (fun a => f (g a)) l.
Proof. induction l; simpl; lia. Qed.

Lemma sum_flat_map {A B} (f : B -> Z) (g : A -> list B) l :
  sum f (flat_map g l) = sum (fun a => sum f (g a)) l.
Proof. induction l; simpl; rewrite ?sum_app; lia. Qed.

Lemma sum_add {A} (f g : A -> Z) l : sum (fun a => f a + g a) l = sum f l + sum g l.
Proof. induction l; simpl; lia. Qed.

Lemma sum_scale {A} c (f : A -> Z) l : sum (fun a => c * f a) l = c * sum f l.
Proof. induction l; simpl; lia. Qed.

Lemma sum_swap {A B} (f : A -> B -> Z) l l' :
  sum (fun a => sum (f a) l') l = sum (fun b => sum (fun a => f a b) l) l'.
Proof.
  induction l as [|a l IH]; simpl.
  - rewrite sum_constant.
    lia.
  - now rewrite sum_add, IH.
Qed.

Lemma sum_permutation {A} (f : A -> Z) l l' : Permutation l l' -> sum f l = sum f l'.
Proof. induction 1; simpl; lia. Qed.

Lemma length_filter_as_sum {A} (p : A -> bool) l :
  Z.of_nat (length (filter p l)) = sum (fun a => Z.b2z (p a)) l.
Proof.
  induction l as [|a l IH]; cbn [filter sum]; [reflexivity|].
  destruct (p a); cbn [length Z.b2z]; lia.
Qed.
