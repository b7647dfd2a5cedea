(** The value of a word on an input, and its price.

    A value is the product of the weights of the input's true variables, or 0 if the word fixes a
    variable otherwise. It is an integer here: every true variable counts [weight_unit] times. *)
From Coq Require Import List ZArith Reals Lra Lia Permutation Bool.
From Sigma3 Require Import Numbers.Surds Weighted.Argument.
Import ListNotations.

Definition is_free (l : letter) : bool := match l with Free _ => true | _ => false end.
Definition is_fixed (l : letter) : bool := negb (is_free l).
Definition class_of (l : letter) : nat := match l with Free c => c | _ => 0 end.

Section Parameters.
Variable P : parameters.

(** A place beyond the list never occurs. Its class is a harmless one, which spares hypotheses. *)
Definition class_at (place : nat) : class :=
  nth place (classes P) (Class 0 (integer (price_unit P)) false).
Definition all_classes : list nat := seq 0 (length (classes P)).
Definition live_classes : list nat := filter (fun c => negb (dead (class_at c))) all_classes.

Definition is_known (l : letter) : bool :=
  match l with Free c => c <? length (classes P) | _ => true end.
Definition is_dead (l : letter) : bool :=
  match l with Free c => dead (class_at c) | _ => false end.

Definition letter_value (l : letter) (bit : bool) : Z :=
  match l, bit with
  | Zero, true | One, false => 0
  | Zero, false | Free _, false => 1
  | One, true => weight_unit P
  | Free c, true => class_weight (class_at c)
  end.

Fixpoint value (w : word) (x : list bool) : Z :=
  match w, x with l :: w, bit :: x => letter_value l bit * value w x | _, _ => 1 end.

Definition scaled_price (l : letter) : surd :=
  match l with
  | Zero => integer (price_unit P)
  | One => one_over_a P
  | Free c => factor (class_at c)
  end.
Definition letter_price (l : letter) : R := real (radicand P) (scaled_price l) / IZR (price_unit P).

Fixpoint price (w : word) : R := match w with [] => 1 | l :: w => letter_price l * price w end.

Lemma value_app w w' x x' :
  length w = length x -> value (w ++ w') (x ++ x') = (value w x * value w' x')%Z.
Proof.
  revert x.
  induction w as [|l w IH]; intros [|bit x] [=]; cbn [value app]; rewrite ?IH; auto; ring.
Qed.

Lemma value_permutation (s : nat -> letter) (x : nat -> bool) vs vs' :
  Permutation vs vs' -> value (map s vs) (map x vs) = value (map s vs') (map x vs').
Proof. induction 1; simpl; [reflexivity|congruence|ring|congruence]. Qed.

Lemma price_app w w' : price (w ++ w') = (price w * price w')%R.
Proof. induction w as [|l w IH]; simpl; rewrite ?IH; ring. Qed.

Lemma price_permutation w w' : Permutation w w' -> price w = price w'.
Proof. induction 1; simpl; [reflexivity|congruence|ring|congruence]. Qed.

(** ** What the parameters must satisfy *)

Definition class_ok (c : class) : bool :=
  (0 <=? class_weight c)%Z && at_most (radicand P) (integer (price_unit P)) (factor c).

Definition parameters_ok : bool :=
  (0 <? weight_unit P)%Z && (0 <? price_unit P)%Z && is_positive (radicand P) (one_over_a P) &&
  forallb class_ok (classes P).

Hypothesis Hparameters : parameters_ok = true.

Lemma parameters_unfolded :
  (0 < weight_unit P)%Z /\ (0 < IZR (price_unit P))%R /\ (0 < real (radicand P) (one_over_a P))%R /\
  forall c, (0 <= class_weight (class_at c))%Z /\
            (IZR (price_unit P) <= real (radicand P) (factor (class_at c)))%R.
Proof.
  pose proof Hparameters as Hall.
  unfold parameters_ok in Hall.
  rewrite !andb_true_iff, !Z.ltb_lt, forallb_forall in Hall.
  destruct Hall as [[[Hweight Hprice] Ha] Hclasses].
  split; [assumption|].
  split; [now apply IZR_lt|].
  split; [now apply is_positive_sound|].
  intros c.
  unfold class_at.
  edestruct (nth_in_or_default c (classes P)) as [Hin| ->].
  - apply Hclasses, andb_prop in Hin as [Hnonneg%Z.leb_le Hfactor%at_most_sound].
    now rewrite real_integer in Hfactor.
  - simpl.
    rewrite real_integer.
    split; [lia|lra].
Qed.

Lemma weight_unit_positive : (0 < weight_unit P)%Z.
Proof. apply parameters_unfolded. Qed.

Lemma price_unit_positive : (0 < IZR (price_unit P))%R.
Proof. apply parameters_unfolded. Qed.

Lemma value_nonneg w x : (0 <= value w x)%Z.
Proof.
  revert x.
  induction w as [|l w IH]; intros [|bit x]; simpl; try lia.
  apply Z.mul_nonneg_nonneg; [|apply IH].
  pose proof weight_unit_positive.
  destruct l, bit; simpl; try lia.
  apply parameters_unfolded.
Qed.

Lemma price_of_zero : letter_price Zero = 1%R.
Proof.
  unfold letter_price.
  simpl.
  rewrite real_integer.
  pose proof price_unit_positive.
  field.
  lra.
Qed.

Lemma factor_at_least_1 c : (1 <= letter_price (Free c))%R.
Proof.
  rewrite <- price_of_zero.
  unfold letter_price.
  simpl.
  rewrite real_integer.
  apply Rmult_le_compat_r; [|apply parameters_unfolded].
  apply Rlt_le, Rinv_0_lt_compat, price_unit_positive.
Qed.

Lemma letter_price_positive l : (0 < letter_price l)%R.
Proof.
  destruct l as [| |c].
  - rewrite price_of_zero.
    lra.
  - apply Rdiv_lt_0_compat; apply parameters_unfolded.
  - pose proof (factor_at_least_1 c).
    lra.
Qed.

Lemma price_positive w : (0 < price w)%R.
Proof. induction w; simpl; [lra|]. auto using Rmult_lt_0_compat, letter_price_positive. Qed.

End Parameters.
