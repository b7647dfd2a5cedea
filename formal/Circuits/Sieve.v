(** The inputs of weight t or more that a circuit misses.

    They are kept in a decision tree, which at first holds all heavy inputs. Each CNF in turn
    removes its models. It walks only where it may still hold and the tree is not yet empty, so the
    later CNFs of a cover cost little. Nothing here needs the circuit to be monotone. *)
From Coq Require Import List ZArith Lia Bool.
From Sigma3 Require Import Spec Basics.Inputs Circuits.Slices Circuits.Tries.
Import ListNotations.

(** A set of inputs, divided by the value of the first variable. *)
Inductive tree := Nothing | Everything | Halves (with_zero with_one : tree).

Fixpoint member (s : tree) (x : input) : bool :=
  match s with
  | Nothing => false
  | Everything => true
  | Halves with_zero with_one => member (if hd false x then with_one else with_zero) (tl x)
  end.

Definition half (bit : bool) (s : tree) : tree :=
  match s with Halves with_zero with_one => if bit then with_one else with_zero | _ => s end.

Lemma member_half bit s x : member (half bit s) x = member s (bit :: x).
Proof. now destruct s. Qed.

(** [Halves], but an empty set is always [Nothing]. *)
Definition join (with_zero with_one : tree) : tree :=
  match with_zero, with_one with
  | Nothing, Nothing => Nothing
  | _, _ => Halves with_zero with_one
  end.

Lemma member_join with_zero with_one bit x :
  member (join with_zero with_one) (bit :: x) = member (if bit then with_one else with_zero) x.
Proof. now destruct with_zero, with_one, bit. Qed.

Fixpoint heavy (n t : nat) : tree :=
  match t, n with
  | 0, _ => Everything
  | _, 0 => Nothing
  | S u, S m => join (heavy m t) (heavy m u)
  end.

Lemma member_heavy t x : member (heavy (length x) t) x = (t <=? weight x).
Proof.
  revert t.
  induction x as [|bit x IH]; intros [|t]; try reflexivity.
  cbn [length heavy].
  rewrite member_join.
  destruct bit; apply IH.
Qed.

Fixpoint remove (n : nat) (f : trie) (s : tree) : tree :=
  match s, f, n with
  | Nothing, _, _ | _, NoClause, _ => Nothing
  | _, EmptyClause, _ => s
  | _, _, 0 => if value f [] then Nothing else s
  | _, _, S m =>
      join (remove m (assign false f) (half false s)) (remove m (assign true f) (half true s))
  end.

Lemma member_remove f s x : member (remove (length x) f s) x = negb (value f x) && member s x.
Proof.
  revert f s.
  induction x as [|bit x IH]; intros f s; cbn [length remove].
  - destruct s, f; try reflexivity; now destruct (value _ []).
  - destruct s; [now rewrite andb_false_r| |]; destruct f; try reflexivity.
    all: rewrite member_join.
    all: destruct bit; now rewrite IH, value_assign, member_half.
Qed.

Definition missed (n t : nat) (c : circuit) : tree :=
  fold_left (fun s f => remove n (trie_of f) s) c (heavy n t).

Theorem member_missed n t c x :
  length x = n -> member (missed n t c) x = negb (accepts c x) && (t <=? weight x).
Proof.
  intros <-.
  rewrite <- member_heavy.
  unfold missed.
  generalize (heavy (length x) t).
  induction c as [|f c IH]; intros s; simpl; [reflexivity|].
  rewrite IH, member_remove, value_trie_of.
  now destruct (satisfies f x), (accepts c x).
Qed.

(** How many members have weight t. *)
Fixpoint members (n t : nat) (s : tree) : Z :=
  match s, t, n with
  | Nothing, _, _ => 0
  | _, 0, 0 => Z.b2z (member s [])
  | _, S _, 0 => 0
  | _, 0, S m => members m 0 (half false s)
  | _, S u, S m => members m t (half false s) + members m u (half true s)
  end.

Lemma members_is_count n t s : members n t s = count n t (member s).
Proof.
  revert t s.
  induction n as [|n IH]; intros t s.
  - destruct s, t; try reflexivity.
    unfold count.
    cbn -[member].
    now destruct (member _ []).
  - destruct s; [symmetry; apply count_none| |].
    all: destruct t; [rewrite count_S_0|rewrite count_S_S].
    all: cbn [members]; now rewrite !IH.
Qed.
