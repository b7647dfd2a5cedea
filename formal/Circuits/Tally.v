(** One search shows that a CNF has no model lighter than t, and counts its models of weight t.

    It fixes one variable after another. A branch ends when a clause is empty, or when it has t
    ones. A variable that is positive in no clause is only tried at 0: a model of weight t with a 1
    there would give a lighter one. *)
From Coq Require Import List ZArith Lia Bool.
From Sigma3 Require Import Spec Basics.Inputs Circuits.Slices Circuits.Tries.
Import ListNotations.

Definition add (a b : option Z) : option Z :=
  match a, b with Some a, Some b => Some (a + b)%Z | _, _ => None end.

(** [None] if there is a model lighter than t. *)
Fixpoint search (n t : nat) (f : trie) : option Z :=
  match t, f, n with
  | 0, _, _ => Some (Z.b2z (value f []))
  | _, EmptyClause, _ => Some 0%Z
  | _, NoClause, _ => None
  | _, _, 0 => if value f [] then None else Some 0%Z
  | _, Groups absent NoClause _, S m => search m t absent
  | S u, _, S m => add (search m t (assign false f)) (search m u (assign true f))
  end.

Definition tallies (n t : nat) (p : input -> bool) (models : Z) : Prop :=
  sound n t p /\ count n t p = models.

Lemma tallies_ext n t p q models :
  (forall x, length x = n -> p x = q x) -> tallies n t p models -> tallies n t q models.
Proof.
  intros Hsame [Hsound <-].
  split.
  - apply (sound_inside n t p); [|assumption].
    intros x Hn.
    now rewrite Hsame.
  - apply count_ext.
    intros x Hn _.
    now rewrite Hsame.
Qed.

Lemma tallies_nothing n t p : (forall x, length x = n -> p x = false) -> tallies n t p 0.
Proof.
  intros Hnone.
  split.
  - intros x Hn.
    now rewrite Hnone.
  - apply count_of_nothing.
    auto.
Qed.

Lemma tallies_at_0 n f : tallies n 0 (value f) (Z.b2z (value f [])).
Proof.
  split.
  - intros x _ _.
    apply Nat.le_0_l.
  - rewrite <- (count_constant_at_0 n).
    apply count_ext.
    intros x _.
    apply value_of_weight_0.
Qed.

Lemma tallies_branches n t f with_zero with_one :
  tallies n (S t) (value (assign false f)) with_zero ->
  tallies n t (value (assign true f)) with_one ->
  tallies (S n) (S t) (value f) (with_zero + with_one).
Proof.
  intros Hzero Hone.
  apply (tallies_ext _ _ _ (fun x => value f (false :: x))) in Hzero as [Hsound0 <-].
  2: auto using value_assign.
  apply (tallies_ext _ _ _ (fun x => value f (true :: x))) in Hone as [Hsound1 <-].
  2: auto using value_assign.
  split; [now apply sound_S_S|apply count_S_S].
Qed.

Lemma tallies_never_positive n t absent negative models :
  tallies n (S t) (value absent) models ->
  tallies (S n) (S t) (value (Groups absent NoClause negative)) models.
Proof.
  intros Hzero.
  rewrite <- (Z.add_0_r models).
  apply tallies_branches; [exact Hzero|].
  assert (Hsound : sound n (S t) (value (both negative absent))).
  { apply (sound_inside _ _ (value absent)); [|apply Hzero].
    intros x _.
    now rewrite value_both, andb_true_iff. }
  split.
  - apply (sound_le n t (S t)); auto.
  - apply (count_below_sound n t (S t)); auto.
Qed.

Lemma add_is_Some a b total :
  add a b = Some total -> exists a' b', a = Some a' /\ b = Some b' /\ total = (a' + b')%Z.
Proof. destruct a, b; intros [= <-]. eauto. Qed.

Lemma search_tallies n t f models : search n t f = Some models -> tallies n t (value f) models.
Proof.
  revert t f models.
  induction n as [|n IH]; intros [|t] f models; cbn [search].
  1, 3: intros [= <-]; apply tallies_at_0.
  all: destruct f as [| |absent positive negative]; [discriminate| |].
  1, 3: intros [= <-]; now apply tallies_nothing.
  - destruct positive, (value _ []) eqn:Hvalue; intros [= <-].
    all: apply tallies_nothing.
    all: now intros x ->%length_zero_iff_nil.
  - destruct positive.
    1: auto using tallies_never_positive.
    all: intros (with_zero & with_one & Hzero & Hone & ->)%add_is_Some.
    all: auto using tallies_branches.
Qed.

Definition tally (n t : nat) (f : cnf) : option Z := search n t (trie_of f).

Theorem tally_tallies n t f models : tally n t f = Some models -> tallies n t (satisfies f) models.
Proof. intros Hsearch%search_tallies. eauto using tallies_ext, value_trie_of. Qed.
