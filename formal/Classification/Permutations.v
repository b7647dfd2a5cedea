(** Permutations of the variables, and what they do to inputs. A permutation is a list that names,
    for each variable of the new input, the variable of the old one that gives it its value. *)
From Coq Require Import List ZArith Lia Bool Permutation.
From Sigma3 Require Import Spec Basics.Sums Basics.Inputs Basics.Lists Classification.InputSets.
Import ListNotations.

Definition permutation := list nat.
Definition permutes (n : nat) (p : permutation) : Prop := Permutation (seq 0 n) p.
Definition permuted (p : permutation) (x : input) : input := map (fun v => nth v x false) p.

Definition is_permutation (n : nat) (p : permutation) : bool :=
  (length p <=? n) && all (fun v => any (Nat.eqb v) p) (seq 0 n).

Lemma is_permutation_sound n p : is_permutation n p = true -> permutes n p.
Proof.
  intros [Hshort%Nat.leb_le Honto]%andb_prop.
  apply NoDup_Permutation_bis.
  - apply seq_NoDup.
  - now rewrite seq_length.
  - intros v Hv.
    apply (proj1 (all_spec _ _) Honto), any_spec in Hv.
    now destruct Hv as [u [Hu ->%Nat.eqb_eq]].
Qed.

Lemma permutes_length n p : permutes n p -> length p = n.
Proof. intros <-%Permutation_length. apply seq_length. Qed.

Lemma permutes_in n p v : permutes n p -> In v p -> v < n.
Proof. intros Hp Hv. now apply (Permutation_in _ (Permutation_sym Hp)), in_seq in Hv. Qed.

Lemma permutes_nth n p v : permutes n p -> v < n -> nth v p 0 < n.
Proof.
  intros Hp Hv.
  apply (permutes_in n p _ Hp), nth_In.
  now rewrite (permutes_length n).
Qed.

Lemma permuted_length n p x : permutes n p -> length (permuted p x) = n.
Proof.
  intros Hp.
  unfold permuted.
  rewrite map_length.
  now apply permutes_length.
Qed.

Lemma permuted_nth n p x v :
  permutes n p -> v < n -> nth v (permuted p x) false = nth (nth v p 0) x false.
Proof.
  intros Hp Hv.
  apply (nth_of_map (fun u => nth u x false)).
  now rewrite (permutes_length n).
Qed.

Lemma permuted_identity x : permuted (seq 0 (length x)) x = x.
Proof. apply map_nth_seq. Qed.

Lemma permuted_weight n p x : permutes n p -> length x = n -> weight (permuted p x) = weight x.
Proof.
  intros Hp <-.
  rewrite <- (permuted_identity x) at 2.
  apply Nat2Z.inj.
  unfold weight.
  rewrite !length_filter_as_sum.
  now apply sum_permutation, Permutation_map, Permutation_sym.
Qed.

Definition after (q p : permutation) : permutation := map (fun v => nth v p 0) q.

Lemma identity_after n p : permutes n p -> after (seq 0 n) p = p.
Proof. intros <-%permutes_length. apply map_nth_seq. Qed.

Lemma permutes_after n q p : permutes n q -> permutes n p -> permutes n (after q p).
Proof.
  intros Hq Hp.
  apply (perm_trans Hp).
  rewrite <- (identity_after n p Hp) at 1.
  now apply Permutation_map.
Qed.

Lemma permuted_after n q p x :
  permutes n q -> permutes n p -> permuted (after q p) x = permuted q (permuted p x).
Proof.
  intros Hq Hp.
  unfold permuted at 1 2, after.
  rewrite map_map.
  apply map_ext_in.
  intros v Hv%(permutes_in n q v Hq).
  symmetry.
  now apply (permuted_nth n).
Qed.

Lemma inverse_exists n p : permutes n p ->
  exists q, permutes n q /\ forall x, length x = n -> permuted q (permuted p x) = x.
Proof.
  intros Hp.
  assert (Hsorted : Permutation (seq 0 n) (after (seq 0 n) p)).
  { now rewrite identity_after. }
  apply Permutation_map_inv in Hsorted as [q [Hundoes Hq]].
  exists q.
  split; [exact Hq|].
  intros x Hx.
  rewrite <- (permuted_after n) by assumption.
  unfold after.
  rewrite <- Hundoes, <- Hx.
  apply permuted_identity.
Qed.

Lemma permuted_onto n p y :
  permutes n p -> length y = n -> exists x, length x = n /\ y = permuted p x.
Proof.
  intros Hp Hy.
  destruct (inverse_exists n p Hp) as [q [Hq Hundoes_p]].
  destruct (inverse_exists n q Hq) as [r [_ Hundoes_q]].
  exists (permuted q y).
  split; [now apply permuted_length|].
  rewrite <- (Hundoes_q (permuted p _)), Hundoes_p, Hundoes_q; auto using permuted_length.
Qed.

Lemma count_permuted n t p accepted :
  permutes n p -> count n t (fun x => accepted (permuted p x)) = count n t accepted.
Proof.
  intros Hp.
  assert (Hsame : Permutation (inputs n) (map (permuted p) (inputs n))).
  { apply NoDup_Permutation_bis; [apply inputs_distinct|now rewrite map_length|].
    intros y Hy%in_inputs.
    destruct (permuted_onto n p y Hp Hy) as [x [Hx ->]].
    now apply in_map, in_inputs. }
  rewrite (count_as_sum n t accepted), (sum_permutation _ _ _ Hsame), sum_map, count_as_sum.
  apply sum_ext.
  intros x Hx%in_inputs.
  now rewrite (permuted_weight n).
Qed.

Lemma any_variable_can_be_first n v : v < n -> exists p, permutes n p /\ nth 0 p 0 = v.
Proof.
  intros Hv.
  destruct (in_split v (seq 0 n)) as [lower [higher Hsplit]]; [apply in_seq; lia|].
  exists (v :: lower ++ higher).
  split; [|reflexivity].
  unfold permutes.
  rewrite Hsplit.
  apply Permutation_sym, Permutation_middle.
Qed.

Definition behind_first (p : permutation) : permutation := 0 :: map S p.

Lemma permutes_behind_first n p : permutes n p -> permutes (S n) (behind_first p).
Proof.
  intros Hp.
  apply perm_skip.
  rewrite <- seq_shift.
  now apply Permutation_map.
Qed.

Lemma permuted_behind_first p bit x : permuted (behind_first p) (bit :: x) = bit :: permuted p x.
Proof.
  unfold permuted.
  cbn.
  now rewrite map_map.
Qed.
