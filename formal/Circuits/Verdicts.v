(** The verdicts of a check, and how much of the slice a circuit covers.

    A yes needs a sound circuit and a sieve that leaves nothing. A no needs only its witness. *)
From Coq Require Import List ZArith Lia Bool.
From Sigma3 Require Import Spec Basics.Inputs Bounds.Binomials Circuits.Slices Circuits.Sieve.

Theorem slice_has n t total : (binomial n t =? total)%Z = true -> choose n t = total.
Proof. rewrite binomial_is_choose. apply Z.eqb_eq. Qed.

Definition missed_in_slice (n t : nat) (c : circuit) : Z := members n t (missed n t c).

Lemma missed_in_slice_is_count n t c :
  missed_in_slice n t c = count n t (fun x => negb (accepts c x)).
Proof.
  unfold missed_in_slice.
  rewrite members_is_count.
  apply count_ext.
  intros x Hn Ht.
  now rewrite member_missed, Ht, Nat.leb_refl, andb_true_r.
Qed.

Definition covered_is (n t : nat) (c : circuit) (covered : Z) : bool :=
  (binomial n t - missed_in_slice n t c =? covered)%Z.

Theorem covers_so_many n t c covered :
  covered_is n t c covered = true -> count n t (accepts c) = covered.
Proof.
  intros <-%Z.eqb_eq.
  rewrite missed_in_slice_is_count, binomial_is_choose, <- (count_complement n t (accepts c)).
  lia.
Qed.

Definition covers_slice (n t : nat) (c : circuit) : Prop :=
  forall x, length x = n -> weight x = t -> accepts c x = true.

Definition misses_none_in_slice (n t : nat) (c : circuit) : bool := (missed_in_slice n t c =? 0)%Z.

Theorem slice_is_covered n t c : misses_none_in_slice n t c = true -> covers_slice n t c.
Proof.
  intros Hnone%Z.eqb_eq x Hn Ht.
  rewrite missed_in_slice_is_count in Hnone.
  apply negb_false_iff.
  exact (count_is_0 n t _ x Hnone Hn Ht).
Qed.

(** After a yes, the number of covered inputs needs no second sieve. *)
Theorem covers_all_of_slice n t c covered :
  covers_slice n t c -> (binomial n t =? covered)%Z = true -> count n t (accepts c) = covered.
Proof. intros Hcovers <-%slice_has. now apply count_ext. Qed.

Definition misses_none (n t : nat) (c : circuit) : bool :=
  match missed n t c with Nothing => true | _ => false end.

Lemma accepts_all_heavy n t c x :
  misses_none n t c = true -> length x = n -> t <= weight x -> accepts c x = true.
Proof.
  unfold misses_none.
  intros Hnone Hn Hheavy%Nat.leb_le.
  generalize (member_missed n t c x Hn).
  rewrite Hheavy.
  now destruct (missed n t c), (accepts c x).
Qed.

Theorem slice_is_covered_too n t c : misses_none n t c = true -> covers_slice n t c.
Proof. intros Hnone x Hn <-. now apply (accepts_all_heavy n (weight x)). Qed.

Theorem circuit_computes n t c :
  sound n t (accepts c) -> misses_none n t c = true -> computes n t c.
Proof. intros Hsound Hnone x Hn. split; eauto using accepts_all_heavy. Qed.

Definition is_missed (n t : nat) (c : circuit) (x : input) : bool :=
  (length x =? n) && (t <=? weight x) && negb (accepts c x).

Theorem witness_is_missed n t c x :
  is_missed n t c x = true -> length x = n /\ t <= weight x /\ accepts c x = false.
Proof.
  unfold is_missed.
  rewrite !andb_true_iff, Nat.eqb_eq, Nat.leb_le, negb_true_iff.
  tauto.
Qed.

Theorem fails_by_missing n t c x : is_missed n t c x = true -> ~ computes n t c.
Proof.
  intros (Hn & Hheavy & Hrejected)%witness_is_missed Hcomputes.
  apply (Hcomputes x Hn) in Hheavy.
  congruence.
Qed.

Definition is_light_model (n t : nat) (c : circuit) (place : nat) (x : input) : bool :=
  (length x =? n) && (weight x <? t) &&
  match nth_error c place with Some f => satisfies f x | None => false end.

Theorem witness_is_light n t c place x :
  is_light_model n t c place x = true ->
  length x = n /\ weight x < t /\ exists f, nth_error c place = Some f /\ satisfies f x = true.
Proof.
  intros [[Hn%Nat.eqb_eq Hlight%Nat.ltb_lt]%andb_prop Hmodel]%andb_prop.
  destruct (nth_error c place); [eauto|discriminate].
Qed.

Theorem fails_by_accepting n t c place x : is_light_model n t c place x = true -> ~ computes n t c.
Proof.
  intros (Hn & Hlight & f & Hin%nth_error_In & Hmodel)%witness_is_light Hcomputes.
  apply Nat.lt_nge in Hlight.
  apply Hlight, (Hcomputes x Hn), existsb_exists.
  eauto.
Qed.
