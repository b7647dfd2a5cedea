(** Facts about [sound] and [count], for any set of inputs. *)
From Coq Require Import List ZArith Lia Bool.
From Sigma3 Require Import Spec Basics.Sums Basics.Inputs.
Import ListNotations.

Lemma sound_inside n t p q :
  (forall x, length x = n -> q x = true -> p x = true) -> sound n t p -> sound n t q.
Proof. intros Hinside Hsound x Hn Hq. auto. Qed.

Lemma sound_le n t u p : t <= u -> sound n u p -> sound n t p.
Proof.
  intros Hle Hsound x Hn Hp.
  specialize (Hsound x Hn Hp).
  lia.
Qed.

Lemma sound_S_S n t p :
  sound n (S t) (fun x => p (false :: x)) -> sound n t (fun x => p (true :: x)) ->
  sound (S n) (S t) p.
Proof.
  intros Hzero Hone [|[] x] [= Hn] Hp; rewrite weight_cons; simpl; auto using le_n_S.
Qed.

Lemma sound_beyond_n n p : sound n (S n) p -> forall x, length x = n -> p x = false.
Proof.
  intros Hsound x Hn.
  apply not_true_is_false.
  intros Hp.
  specialize (Hsound x Hn Hp).
  pose proof (weight_le_length x).
  lia.
Qed.

Lemma count_of_nothing n t p :
  (forall x, length x = n -> weight x = t -> p x = false) -> count n t p = 0%Z.
Proof.
  intros Hnone.
  rewrite <- (count_none n t).
  now apply count_ext.
Qed.

Lemma count_below_sound n t u p : t < u -> sound n u p -> count n t p = 0%Z.
Proof.
  intros Hlt Hsound.
  apply count_of_nothing.
  intros x Hn Ht.
  apply not_true_is_false.
  intros Hp.
  specialize (Hsound x Hn Hp).
  lia.
Qed.

Lemma count_is_0 n t p x : count n t p = 0%Z -> length x = n -> weight x = t -> p x = false.
Proof.
  intros Hcount Hn Ht.
  apply not_true_is_false.
  intros Hp.
  apply (Nat2Z.inj _ 0), length_zero_iff_nil in Hcount.
  apply (@in_nil input x).
  rewrite <- Hcount.
  now rewrite filter_In, in_inputs, Ht, Nat.eqb_refl.
Qed.

Lemma count_complement n t p : (count n t p + count n t (fun x => negb (p x)))%Z = choose n t.
Proof.
  unfold choose.
  rewrite !count_as_sum, <- sum_add.
  apply sum_ext.
  intros x _.
  now destruct (weight x =? t), (p x).
Qed.

Lemma count_constant_at_0 n bit : count n 0 (fun _ => bit) = Z.b2z bit.
Proof. induction n; [now destruct bit|now rewrite count_S_0]. Qed.
