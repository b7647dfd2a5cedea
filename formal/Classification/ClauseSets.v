(** Sets of clauses, which take in a clause together with its images under some permutations.
    Soundness needs only that nothing else gets in, and not that all the images do. *)
From Coq Require Import List ZArith Lia Bool MSetPositive.
From Sigma3 Require Import Spec Classification.Permutations Classification.Clauses.
Import ListNotations.

(** A clause's key has a bit for each literal, so their order does not matter. *)
Definition literal_place (l : literal) : N :=
  match l with Pos v => 2 * N.of_nat v | Neg v => 2 * N.of_nat v + 1 end.
Definition literal_bits : clause -> N :=
  fold_right (fun l bits => N.setbit bits (literal_place l)) 0%N.
Definition clause_key (c : clause) : positive := N.succ_pos (literal_bits c).

Lemma literal_place_injective l l' : literal_place l = literal_place l' -> l = l'.
Proof. destruct l, l'; unfold literal_place; intros Hsame; f_equal; lia. Qed.

Lemma literal_bits_spec c l : N.testbit (literal_bits c) (literal_place l) = true <-> In l c.
Proof.
  induction c as [|first c IH]; [easy|].
  cbn [literal_bits fold_right In].
  rewrite N.setbit_iff, IH.
  split; intros [Hfirst|Hlater]; subst; auto using literal_place_injective.
Qed.

Lemma same_key_same_literals c c' : clause_key c = clause_key c' -> incl c c'.
Proof.
  intros Hsame%(f_equal Pos.pred_N) l.
  unfold clause_key in Hsame.
  rewrite !N.pos_pred_succ in Hsame.
  now rewrite <- !literal_bits_spec, Hsame.
Qed.

Record clause_set := ClauseSet { members : list clause; keys : PositiveSet.t }.

Definition no_clauses : clause_set := ClauseSet [] PositiveSet.empty.
Definition has (s : clause_set) (c : clause) : bool := PositiveSet.mem (clause_key c) (keys s).
Definition add (c : clause) (s : clause_set) : clause_set :=
  ClauseSet (c :: members s) (PositiveSet.add (clause_key c) (keys s)).

Definition all_members (P : clause -> Prop) (s : clause_set) : Prop :=
  Forall P (members s) /\ forall c, has s c = true -> exists member, P member /\ incl c member.

Lemma all_members_none P : all_members P no_clauses.
Proof. split; [constructor|discriminate]. Qed.

Lemma all_members_add (P : clause -> Prop) c s : P c -> all_members P s -> all_members P (add c s).
Proof.
  intros Hc [Hmembers Hkeys].
  split; [now constructor|].
  intros other [Hsame%same_key_same_literals|Hold]%PositiveSet.add_spec; eauto.
Qed.

Lemma all_members_weaken (P Q : clause -> Prop) s :
  (forall c, P c -> Q c) -> all_members P s -> all_members Q s.
Proof.
  intros Hweaker [Hmembers Hkeys].
  split; [now apply (Forall_impl Q Hweaker)|].
  intros c (member & Hmember & Hinside)%Hkeys.
  eauto.
Qed.

Section Orbits.
  Variable permutations : list permutation.

  (** Deals with up to 2^depth pending clauses. Each new one makes its images pending. *)
  Fixpoint spread (depth : nat) (state : list clause * clause_set) : list clause * clause_set :=
    match state, depth with
    | ([], _), _ => state
    | (c :: pending, s), 0 =>
        if has s c then (pending, s)
        else (map (fun p => renamed p c) permutations ++ pending, add c s)
    | _, S less => spread less (spread less state)
    end.

  Definition add_orbits (clauses : list clause) (s : clause_set) : clause_set :=
    snd (spread 40 (clauses, s)).

  Variable P : clause -> Prop.
  Hypothesis Himages : forall p c, In p permutations -> P c -> P (renamed p c).

  Let holds_throughout state := Forall P (fst state) /\ all_members P (snd state).

  Lemma spread_keeps depth : forall state,
    holds_throughout state -> holds_throughout (spread depth state).
  Proof.
    induction depth as [|less IH]; intros [[|c pending] s] Hstate; cbn [spread]; auto.
    destruct Hstate as [[Hc Hpending]%Forall_cons_iff Hs].
    destruct (has s c); split; cbn [fst snd]; auto using all_members_add.
    apply Forall_app.
    split; [|exact Hpending].
    apply Forall_map, Forall_forall.
    auto.
  Qed.

  Lemma all_members_add_orbits clauses s :
    Forall P clauses -> all_members P s -> all_members P (add_orbits clauses s).
  Proof. intros Hclauses Hs. now apply spread_keeps. Qed.
End Orbits.
