(** What a proof by weighted branching holds. Nothing here is checked yet.

    Its rational numbers are given as integers. A weight is a multiple of 1 / [weight_unit], and a
    price, which is 1/a or a factor, is a surd over [price_unit]. *)
From Coq Require Import List ZArith.
From Sigma3 Require Import Numbers.Surds.
Import ListNotations.

Record class := Class { class_weight : Z; factor : surd; dead : bool }.

Record parameters := Parameters {
  wide_length : nat;  (* The k of the rule: a wide clause has this many positive literals. *)
  radicand : N;
  weight_unit : Z;
  price_unit : Z;
  one_over_a : surd;
  classes : list class  (* The first is fresh. *)
}.

(** A word fixes each variable, or leaves it free in the class at some place of [classes]. *)
Inductive letter := Zero | One | Free (class : nat).
Notation word := (list letter).

(** A configuration has some wide clauses. It knows a variable only by its role: its class, whether
    it is closed, and for each clause whether that has it. Twins are variables of one role. *)
Record role := Role { role_class : nat; closed : bool; memberships : list bool }.
Record group := Group { group_role : role; group_size : nat }.
Record configuration := Configuration { clause_count : nat; groups : list group }.

Definition member (clause : nat) (r : role) : bool := nth clause (memberships r) false.
Definition roles : list group -> list role :=
  flat_map (fun g => repeat (group_role g) (group_size g)).
Definition old_word : list role -> word := map (fun r => Free (role_class r)).

(** A word's true coefficient is the one here, divided by [scale]. *)
Record entry := Entry { coefficient : Z; entry_word : word }.
Record table := Table { scale : Z; entries : list entry }.

(** A hint names a settled configuration by its place, and for each of its clauses one of a case. *)
Record hint := Hint { settled_place : N; clause_images : list nat }.

(** A split is on [pivot], which is a further variable beside the groups of [beside_pivot]. *)
Record split := Split { pivot : role; beside_pivot : configuration; hints : list hint }.
