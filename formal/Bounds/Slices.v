(** The slice (n, t) is the set of inputs of weight t on n variables. Fixing variables leaves a
    smaller slice. Rules that relate two slices are proved one variable at a time. *)
From Coq Require Import List ZArith Lia Bool.
From Sigma3 Require Import Spec Basics.Sums Basics.Inputs.

(** The slice (m, s) has no more 1s and no more 0s than the slice (n, t). *)
Definition fits_in (m s n t : nat) : bool := (s <=? m) && (s <=? t) && (m + t <=? n + s).

Lemma fits_in_iff m s n t : fits_in m s n t = true <-> s <= m /\ s <= t /\ m + t <= n + s.
Proof.
  unfold fits_in.
  rewrite !andb_true_iff, !Nat.leb_le.
  tauto.
Qed.

Lemma slice_induction (P : nat -> nat -> Prop) m s :
  P m s ->
  (forall n t bit, t <= n -> P n t -> P (S n) (Nat.b2n bit + t)) ->
  forall n t, fits_in m s n t = true -> P n t.
Proof.
  intros Hfirst Hstep n t Hfits%fits_in_iff.
  assert (Hadded : forall zeros ones, P (ones + (zeros + m)) (ones + s)).
  { intros zeros ones.
    induction ones as [|ones IH].
    - induction zeros as [|zeros IH]; [exact Hfirst|].
      apply (Hstep (zeros + m) s false); [lia|exact IH].
    - apply (Hstep (ones + _) (ones + s) true); [lia|exact IH]. }
  specialize (Hadded (n + s - (m + t)) (t - s)).
  replace (t - s + s) with t in Hadded by lia.
  now replace (t - s + _) with n in Hadded by lia.
Qed.

(** Sets that together cover another have at least its count. *)
Lemma union_bound {A} n t p (part : A -> input -> bool) (l : list A) :
  (forall x, length x = n -> weight x = t -> p x = true -> existsb (fun a => part a x) l = true) ->
  (count n t p <= sum (fun a => count n t (part a)) l)%Z.
Proof.
  intros Hcover.
  rewrite (count_le _ _ _ _ Hcover).
  clear Hcover.
  induction l as [|a l IH]; cbn [existsb sum]; [now rewrite count_none|].
  apply Z.le_trans with (2 := Zplus_le_compat_l _ _ _ IH).
  rewrite !count_as_sum, <- sum_add.
  apply sum_le.
  intros x _.
  now destruct (weight x =? t), (part a x), (existsb _ l).
Qed.

Lemma sum_at_most {A} (f : A -> Z) l most :
  (forall a, In a l -> f a <= most)%Z -> (sum f l <= Z.of_nat (length l) * most)%Z.
Proof. rewrite <- sum_constant. apply sum_le. Qed.
