(** The checker of a proof by weighted branching. [Soundness] says what follows if it accepts.

    The tables are most of the work. [have_tables] checks them apart from [outline_ok], so that
    they can be shared out over files and cores. *)
From Coq Require Import List ZArith Bool.
From Sigma3 Require Import Spec Basics.Lists Weighted.Argument Weighted.Words Weighted.Tables.
From Sigma3 Require Import Weighted.Containment Weighted.Cases.
From Sigma3 Require Import Weighted.Multisets.
Import ListNotations.

(** All of a proof but the tables of its configurations. *)
Record outline := Outline {
  outline_parameters :> parameters;
  short : list (list group * table);
  tabled : list (list configuration);  (* In parts. *)
  splits : list split;
  single_clause_hints : list hint
}.

Fixpoint have_tables (P : parameters) (cs : list configuration) (ts : list table) : bool :=
  match cs, ts with
  | [], _ => true
  | c :: cs, t :: ts => table_ok P c t && deaths_ok P c t && have_tables P cs ts
  | _, [] => false
  end.

Definition Has_tables (P : parameters) (cs : list configuration) : Prop :=
  exists ts, have_tables P cs ts = true.

(** A settled configuration, and the clauses of a case that are to be its images. *)
Definition is_inside (m : nat) (case : list role) (candidate : configuration * list nat) : bool :=
  let (c, images) := candidate in
  if (length images =? clause_count c) && forallb (fun j => j <? m) images
  then supplies (projection m images case) (roles (groups c))
  else false.

Definition candidates (settled : list configuration) (hs : list hint) :=
  flat_map (fun h =>
    match nth_error settled (N.to_nat (settled_place h)) with
    | Some c => [(c, clause_images h)]
    | None => []
    end) hs.

Definition are_settled settled (hs : list hint) (m : nat) (cases : list (list role)) : bool :=
  let hinted := candidates settled hs in
  forallb (fun case => any (is_inside m case) hinted) cases.

Definition split_configuration (sp : split) : configuration :=
  Configuration (clause_count (beside_pivot sp)) (Group (pivot sp) 1 :: groups (beside_pivot sp)).

(** Each case has a settled configuration inside: the pivot is closed, or in a further clause. *)
Definition split_ok (P : parameters) (settled : list configuration) (sp : split) : bool :=
  let (m, gs) := beside_pivot sp in
  are_settled settled (hints sp) m [with_closed true (pivot sp) :: roles gs] &&
  are_settled settled (hints sp) (S m) (further_cases P m (pivot sp) gs).

(** Each split rests on those before it, and at the end each single wide clause is settled. *)
Fixpoint no_clause_is_wide (P : parameters) settled (sps : list split) (last : list hint) : bool :=
  match sps with
  | [] => are_settled settled last 1 (single_wide_clauses P)
  | sp :: later =>
      split_ok P settled sp && no_clause_is_wide P (settled ++ [split_configuration sp]) later last
  end.

(** Each positive clause of 1 to k - 1 variables, of any classes, has a table. *)
Definition short_tables_ok (P : parameters) (listed : list (list group * table)) : bool :=
  let is_listed classes :=
    let has_them gs := list_eq_dec role_eq_dec (single_clause classes) (roles gs) in
    any (fun entry => if has_them (fst entry) then true else false) listed in
  let all_short := flat_map (multisets (all_classes P)) (seq 1 (wide_length P - 1)) in
  forallb (fun entry => table_ok P (Configuration 1 (fst entry)) (snd entry)) listed &&
  forallb is_listed all_short.

(** The first class is live and has weight 1, so that with it alone W is the plain count. *)
Definition fresh_ok (P : parameters) : bool :=
  is_known P (Free 0) && negb (is_dead P (Free 0)) &&
  (class_weight (class_at P 0) =? weight_unit P)%Z.

(** No clause has more than k positive literals. Only if a class is dead does the width matter. *)
Definition kind_ok (P : parameters) (k : kind) : bool :=
  (positives k <=? wide_length P) &&
  (forallb (fun c => negb (dead c)) (classes P) || (width k <=? wide_length P)).

Definition outline_ok (O : outline) : bool :=
  parameters_ok O && fresh_ok O && short_tables_ok O (short O) &&
  no_clause_is_wide O (concat (tabled O)) (splits O) (single_clause_hints O).
