(** Lists as sets: tests that stop early, inclusion between lists of inputs, and counting. *)
From Coq Require Import List ZArith Lia Bool FinFun MSetPositive.
From Sigma3 Require Import Spec Basics.Inputs.
Import ListNotations.

(** Coq's evaluator works out both sides of [&&] and [||], so [forallb] never stops early. *)
Definition all {A} (test : A -> bool) : list A -> bool :=
  fix loop l := match l with [] => true | a :: rest => if test a then loop rest else false end.

Definition any {A} (test : A -> bool) : list A -> bool :=
  fix loop l := match l with [] => false | a :: rest => if test a then true else loop rest end.

Lemma all_spec {A} (test : A -> bool) l : all test l = true <-> forall a, In a l -> test a = true.
Proof. exact (forallb_forall test l). Qed.

Lemma any_spec {A} (test : A -> bool) l : any test l = true <-> exists a, In a l /\ test a = true.
Proof. exact (existsb_exists test l). Qed.

Lemma map_nth_seq {A} (l : list A) default : map (fun i => nth i l default) (seq 0 (length l)) = l.
Proof.
  induction l as [|a l IH]; [reflexivity|].
  cbn [length seq map]. rewrite <- seq_shift, map_map. cbn. now rewrite IH.
Qed.

Lemma nth_of_map {A B} (f : A -> B) l i a b : i < length l -> nth i (map f l) b = f (nth i l a).
Proof. intros Hi. rewrite <- (map_nth f). apply nth_indep. now rewrite map_length. Qed.

Lemma has_partner {A B} (l : list A) (l' : list B) a :
  length l = length l' -> In a l -> exists b, In (a, b) (combine l l').
Proof.
  revert l'. induction l as [|first l IH]; intros [|b l'] Hlength Ha; try easy.
  destruct Ha as [->|Ha]; [exists b; now left|].
  destruct (IH l') as [partner Hpartner]; simpl; eauto.
Qed.

(** The bits of an input, under a leading 1 that marks its end. *)
Fixpoint input_key (x : input) : positive :=
  match x with
  | [] => xH
  | bit :: rest => if bit then xI (input_key rest) else xO (input_key rest)
  end.

Lemma input_key_injective x y : input_key x = input_key y -> x = y.
Proof.
  revert y. induction x as [|[] x IH]; intros [|[] y] [=]; f_equal; auto.
Qed.

Definition input_keys : list input -> PositiveSet.t :=
  fold_right (fun x => PositiveSet.add (input_key x)) PositiveSet.empty.

Lemma in_input_keys x l : PositiveSet.In (input_key x) (input_keys l) -> In x l.
Proof.
  induction l as [|y l IH]; [discriminate|].
  intros [Hsame%input_key_injective|Hlater]%PositiveSet.add_spec; simpl; auto.
Qed.

Definition included (some others : list input) : bool :=
  let keys := input_keys others in all (fun x => PositiveSet.mem (input_key x) keys) some.

Lemma included_sound some others : included some others = true -> incl some others.
Proof. intros Hall x Hx. apply in_input_keys. exact (proj1 (all_spec _ _) Hall x Hx). Qed.

Lemma halves_distinct (l l' : list input) :
  NoDup l -> NoDup l' -> NoDup (map (cons false) l ++ map (cons true) l').
Proof.
  intros Hl Hl'. induction Hl as [|x l Hnew _ IH]; simpl.
  - apply Injective_map_NoDup; [now intros x y [=]|exact Hl'].
  - constructor; [|exact IH].
    rewrite in_app_iff, !in_map_iff. now intros [[y [[= ->] Hy]]|[y [[=] _]]].
Qed.

Lemma inputs_distinct n : NoDup (inputs n).
Proof. induction n; [repeat constructor; auto|now apply halves_distinct]. Qed.

Lemma count_le_length n t p l :
  (forall x, length x = n -> weight x = t -> p x = true -> In x l) ->
  (count n t p <= Z.of_nat (length l))%Z.
Proof.
  intros Hinside. apply inj_le, NoDup_incl_length.
  - apply NoDup_filter, inputs_distinct.
  - intros x [Hn%in_inputs [Ht%Nat.eqb_eq Hp]%andb_prop]%filter_In. auto.
Qed.
