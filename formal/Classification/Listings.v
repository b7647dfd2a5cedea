(** A listing names families of inputs, and claims that the models of weight t of every sound CNF
    with a count of [least] or more can be permuted into one of them. That bounds the count. *)
From Coq Require Import List ZArith Lia Bool.
From Sigma3 Require Import Spec Basics.Inputs Basics.Claims.
From Sigma3 Require Import Basics.Lists Classification.InputSets.
From Sigma3.Classification Require Import Permutations Degrees Copies.
Import ListNotations.

Record listing := Listing { least : Z; families : list (list input) }.

Definition listed (n t : nat) (l : listing) (f : cnf) : Prop :=
  exists family p, In family (families l) /\ permutes n p /\
    forall x, length x = n -> weight x = t -> satisfies f x = true -> In (permuted p x) family.

Definition lists_all (k : kind) (n t : nat) (l : listing) : Prop :=
  forall f, has_kind k f -> sound n t (satisfies f) ->
  (least l <= count n t (satisfies f))%Z -> listed n t l f.

Lemma listed_by_copy {n p f copy} t l : is_copy n p f copy -> listed n t l copy -> listed n t l f.
Proof.
  intros [Hp Hsame] (family & q & Hfamily & Hq & Hinside).
  exists family, (after q p).
  repeat split; auto using permutes_after.
  intros x Hn Ht Hx.
  rewrite (permuted_after n) by assumption.
  apply Hinside.
  - now apply permuted_length.
  - now rewrite (permuted_weight n).
  - now rewrite Hsame.
Qed.

(** There is one input of weight 0. *)
Definition start_listing (n : nat) : listing := Listing 1 [[repeat false n]].

Lemma weightless x : weight x = 0 -> repeat false (length x) = x.
Proof.
  induction x as [|[] x IH]; [reflexivity|discriminate|].
  intros Hx.
  simpl.
  now rewrite IH.
Qed.

Lemma start_lists_all k n : lists_all k n 0 (start_listing n).
Proof.
  intros f _ _ _.
  exists [repeat false n], (seq 0 n).
  split; [now left|].
  split; [apply Permutation.Permutation_refl|].
  intros x <- Hx _.
  left.
  rewrite permuted_identity.
  now apply weightless.
Qed.

Definition largest (l : listing) : Z :=
  fold_right (fun family => Z.max (Z.of_nat (length family))) (least l - 1)%Z (families l).

Lemma largest_ge_least l : (least l - 1 <= largest l)%Z.
Proof. unfold largest. induction (families l); cbn [fold_right]; lia. Qed.

Lemma largest_ge_family l family :
  In family (families l) -> (Z.of_nat (length family) <= largest l)%Z.
Proof.
  unfold largest.
  induction (families l) as [|first rest IH]; [easy|].
  cbn [fold_right].
  intros [->|Hlater%IH]; lia.
Qed.

Lemma listing_bounds_count k n t l : lists_all k n t l -> count_at_most k n t (largest l).
Proof.
  intros Hlists f Hkind Hsound.
  destruct (Z.le_gt_cases (least l) (count n t (satisfies f))) as [Hlarge|Hsmall].
  - destruct (Hlists f Hkind Hsound Hlarge) as (family & p & Hfamily & Hp & Hinside).
    destruct (copy_exists k n p f Hp Hkind) as [copy [_ Hcopy]].
    rewrite <- (copy_count Hcopy), <- (largest_ge_family l family Hfamily).
    now apply count_le_length, (copy_among Hcopy).
  - pose proof (largest_ge_least l) as Hleast.
    lia.
Qed.
