(** Lists of inputs as sets: inclusion, and counting. *)
From Coq Require Import List ZArith Lia Bool FinFun MSetPositive.
From Sigma3 Require Import Spec Basics.Lists Basics.Inputs.
Import ListNotations.

(** The bits of an input, under a leading 1 that marks its end. *)
Fixpoint input_key (x : input) : positive :=
  match x with
  | [] => xH
  | bit :: rest => if bit then xI (input_key rest) else xO (input_key rest)
  end.

Lemma input_key_injective x y : input_key x = input_key y -> x = y.
Proof.
  revert y.
  induction x as [|[] x IH]; intros [|[] y] [=]; f_equal; auto.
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
Proof.
  intros Hall x Hx.
  apply in_input_keys.
  exact (proj1 (all_spec _ _) Hall x Hx).
Qed.

Lemma halves_distinct (l l' : list input) :
  NoDup l -> NoDup l' -> NoDup (map (cons false) l ++ map (cons true) l').
Proof.
  intros Hl Hl'.
  induction Hl as [|x l Hnew _ IH]; simpl.
  - apply Injective_map_NoDup; [now intros x y [=]|exact Hl'].
  - constructor; [|exact IH].
    rewrite in_app_iff, !in_map_iff.
    now intros [[y [[= ->] Hy]]|[y [[=] _]]].
Qed.

Lemma inputs_distinct n : NoDup (inputs n).
Proof. induction n; [repeat constructor; auto|now apply halves_distinct]. Qed.

Lemma count_le_length n t p l :
  (forall x, length x = n -> weight x = t -> p x = true -> In x l) ->
  (count n t p <= Z.of_nat (length l))%Z.
Proof.
  intros Hinside.
  apply inj_le, NoDup_incl_length.
  - apply NoDup_filter, inputs_distinct.
  - intros x [Hn%in_inputs [Ht%Nat.eqb_eq Hp]%andb_prop]%filter_In.
    auto.
Qed.
