(** A CNF as a trie of its clauses, so that it is cheap to give the first variable a value.

    The clauses fall into three groups: those without the first variable, those in which it is
    positive, and those in which it is negative. With that variable struck out, each group is a CNF
    on the remaining variables. A value satisfies one group, and the other two are merged. *)
From Coq Require Import List Bool.
From Sigma3 Require Import Spec.
Import ListNotations.

Inductive trie := NoClause | EmptyClause | Groups (absent positive negative : trie).

Fixpoint value (f : trie) (x : input) : bool :=
  match f with
  | NoClause => true
  | EmptyClause => false
  | Groups absent positive negative =>
      if value absent (tl x) then value (if hd false x then negative else positive) (tl x)
      else false
  end.

Fixpoint both (f g : trie) : trie :=
  match f with
  | NoClause => g
  | EmptyClause => EmptyClause
  | Groups absent positive negative =>
      match g with
      | NoClause => f
      | EmptyClause => EmptyClause
      | Groups absent' positive' negative' =>
          Groups (both absent absent') (both positive positive') (both negative negative')
      end
  end.

Lemma value_both f g x : value (both f g) x = value f x && value g x.
Proof.
  revert g x.
  induction f as [| |a IHa p IHp q IHq]; intros g x; try reflexivity.
  destruct g as [| |a' p' q']; [now rewrite andb_true_r|now rewrite andb_false_r|].
  simpl.
  rewrite IHa.
  destruct (value a (tl x)), (value a' (tl x)), (hd false x); simpl; auto using andb_false_r.
Qed.

(** What is left of [f] when its first variable is [bit]. *)
Definition assign (bit : bool) (f : trie) : trie :=
  match f with
  | Groups absent positive negative => both (if bit then negative else positive) absent
  | _ => f
  end.

Lemma value_assign bit f x : value (assign bit f) x = value f (bit :: x).
Proof.
  destruct f; try reflexivity.
  simpl.
  now rewrite value_both, andb_comm.
Qed.

Lemma value_of_weight_0 f x : weight x = 0 -> value f x = value f [].
Proof.
  revert x.
  induction f as [| |a IHa p IHp q _]; intros x Hweight; try reflexivity.
  destruct x as [|[] x]; [reflexivity|discriminate|].
  simpl.
  now rewrite IHa, IHp.
Qed.

(** Adds to each clause the literal which says that variable [v] is [sign]. *)
Fixpoint widen (sign : bool) (v : nat) (f : trie) : trie :=
  match f, v with
  | NoClause, _ => NoClause
  | _, 0 => if sign then Groups NoClause (assign false f) NoClause
            else Groups NoClause NoClause (assign true f)
  | EmptyClause, S u => Groups (widen sign u EmptyClause) NoClause NoClause
  | Groups absent positive negative, S u =>
      Groups (widen sign u absent) (widen sign u positive) (widen sign u negative)
  end.

Lemma value_hd_tl f x : value f x = value (assign (hd false x) f) (tl x).
Proof. rewrite value_assign. now destruct f. Qed.

Lemma value_widen sign v f x : value (widen sign v f) x = eqb (nth v x false) sign || value f x.
Proof.
  revert f x.
  induction v as [|v IH]; intros f x.
  - rewrite (value_hd_tl f).
    now destruct f, sign, x as [|[] x].
  - replace (nth (S v) x false) with (nth v (tl x) false) by now destruct x, v.
    destruct f; simpl; [now rewrite orb_true_r| |]; destruct (hd false x).
    all: rewrite !IH.
    all: now destruct (eqb (nth v (tl x) false) sign).
Qed.

Definition add_literal (l : literal) : trie -> trie :=
  match l with Pos v => widen true v | Neg v => widen false v end.
Definition trie_of_clause : clause -> trie := fold_right add_literal EmptyClause.
Definition trie_of (f : cnf) : trie := fold_right (fun c => both (trie_of_clause c)) NoClause f.

Lemma value_trie_of_clause c x : value (trie_of_clause c) x = existsb (holds x) c.
Proof.
  induction c as [|[v|v] c IH]; simpl; [reflexivity| |].
  all: rewrite value_widen, IH.
  all: now destruct (nth v x false).
Qed.

Theorem value_trie_of f x : value (trie_of f) x = satisfies f x.
Proof.
  induction f as [|c f IH]; simpl; [reflexivity|].
  now rewrite value_both, value_trie_of_clause, IH.
Qed.
