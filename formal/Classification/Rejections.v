(** A quick way to find the degrees that each widest clause leaves, where the checker spends its
    time. A clause rejects few of the candidates, so we subtract the degrees among those. And
    clauses that begin with the same literals share the work of finding them. *)
From Coq Require Import List ZArith Lia Bool.
From Sigma3 Require Import Spec.
From Sigma3 Require Import Basics.Lists Classification.InputSets.
From Sigma3.Classification Require Import Clauses Widest Degrees.
Import ListNotations.

Definition falsifying (candidates : list input) (l : literal) : list input :=
  filter (fun x => negb (holds x l)) candidates.
Definition rejected (c : clause) : list input -> list input := fold_left falsifying c.

Lemma rejected_as_filter c : forall candidates,
  rejected c candidates = filter (fun x => negb (meets c x)) candidates.
Proof.
  induction c as [|l c IH]; intros candidates; simpl.
  - induction candidates; simpl; congruence.
  - rewrite IH.
    induction candidates as [|x rest IHrest]; simpl; [reflexivity|].
    destruct (holds x l); simpl; now rewrite IHrest.
Qed.

Fixpoint subtract (totals losses : list Z) : list Z :=
  match totals, losses with
  | total :: totals, loss :: losses => (total - loss)%Z :: subtract totals losses
  | _, _ => []
  end.

Lemma degree_among_split test candidates v :
  (degree_among candidates v - degree_among (filter (fun x => negb (test x)) candidates) v)%Z =
  degree_among (filter test candidates) v.
Proof.
  unfold degree_among.
  induction candidates as [|x rest IH]; [reflexivity|].
  cbn [filter].
  destruct (test x); cbn [negb filter]; destruct (nth v x false); cbn [length]; lia.
Qed.

Lemma degrees_left n c candidates :
  subtract (degrees n candidates) (degrees n (rejected c candidates)) =
  degrees n (filter (meets c) candidates).
Proof.
  rewrite rejected_as_filter, !degrees_spec.
  induction (seq 0 n) as [|v rest IH]; simpl; now rewrite ?degree_among_split, ?IH.
Qed.

(** Tests each of the [selections], together with the candidates that it rejects. *)
Fixpoint all_selections (size : nat) (pool : list literal) (test : clause -> list input -> bool)
    (candidates : list input) {struct pool} : bool :=
  match size, pool with
  | S smaller, l :: rest =>
      all_selections smaller rest (fun c => test (l :: c)) (falsifying candidates l) &&
      (if size <=? length rest then all_selections size rest test candidates else true)
  | _, _ => test [] candidates
  end.

Lemma all_selections_sound pool : forall size test candidates c,
  all_selections size pool test candidates = true -> In c (selections size pool) ->
  test c (rejected c candidates) = true.
Proof.
  induction pool as [|l rest IH]; intros [|smaller] test candidates c;
    try now intros Htest [<-|[]].
  intros [Hwith Hwithout]%andb_prop [[others [<- Hothers]]%in_map_iff|Hc]%in_app_or.
  - exact (IH _ _ _ others Hwith Hothers).
  - destruct (S smaller <=? length rest); [|easy].
    exact (IH _ _ _ c Hwithout Hc).
Qed.

Definition all_widest (k : kind) (x : input) (test : clause -> list input -> bool)
    (candidates : list input) : bool :=
  let plus := false_literals Pos x in
  let minus := false_literals Neg x in
  let test_shape '(p, q) :=
    all_selections p plus (fun c => all_selections q minus (fun c' => test (c ++ c'))) candidates in
  all test_shape (shapes k (length plus) (length minus)).

Lemma all_widest_sound k x test candidates c :
  all_widest k x test candidates = true -> is_widest k x c -> test c (rejected c candidates) = true.
Proof.
  intros Hall (p & q & plus & minus & Hshape & Hplus & Hminus & ->).
  apply (proj1 (all_spec _ _) Hall) in Hshape.
  apply all_selections_sound with (c := plus) in Hshape; [|exact Hplus].
  apply all_selections_sound with (c := minus) in Hshape; [|exact Hminus].
  unfold rejected.
  now rewrite fold_left_app.
Qed.
