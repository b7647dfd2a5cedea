(** Cover: on each input that meets all clauses, a table is worth at least the old word.

    The old word joins the table with a negative coefficient, so the sum must not be negative. That
    depends only on the input's tally. The check goes through the tallies one group at a time, and
    drops a word as soon as it is worth 0, which most soon are. *)
From Coq Require Import List ZArith Lia Bool.
From Sigma3 Require Import Spec Basics.Sums Basics.Inputs.
From Sigma3 Require Import Basics.Lists Weighted.Argument Weighted.Words Weighted.Arrangements.
Import ListNotations.
Local Open Scope Z_scope.

(** Some true variable of the input is in the clause. *)
Definition meets (rs : list role) (x : input) (clause : nat) : Prop :=
  exists r, In (r, true) (combine rs x) /\ member clause r = true.

(** A word's coefficient times its factors so far, and its polynomials for the groups to come. *)
Definition term : Type := Z * list (list Z).

Definition worth (js : list nat) : list term -> Z := sum (fun t => fst t * at_tally (snd t) js).

Fixpoint with_true_variables (j : nat) (terms : list term) : list term :=
  match terms with
  | [] => []
  | (so_far, to_come) :: others =>
      match nth j (hd [] to_come) 0 with
      | 0 => with_true_variables j others
      | factor => (factor * so_far, tl to_come) :: with_true_variables j others
      end
  end.

Definition still_unmet (r : role) (j : nat) (unmet : list nat) : list nat :=
  if (j =? 0)%nat then unmet else filter (fun clause => negb (member clause r)) unmet.

Fixpoint all_tallies_covered (gs : list group) (unmet : list nat) (terms : list term) : bool :=
  match gs, unmet with
  | [], [] => 0 <=? sum fst terms
  | [], _ => true
  | Group r size :: others, _ =>
      let covered j :=
        all_tallies_covered others (still_unmet r j unmet) (with_true_variables j terms) in
      forallb covered (seq 0 (S size))
  end.

Lemma worth_with_true_variables j js terms :
  worth js (with_true_variables j terms) = worth (j :: js) terms.
Proof.
  unfold worth.
  induction terms as [|[so_far to_come] others IH]; [reflexivity|].
  cbn [with_true_variables sum].
  rewrite <- IH.
  cbn [at_tally fst snd].
  destruct (nth j (hd [] to_come) 0); cbn [sum fst snd]; ring.
Qed.

Lemma true_bit_has_weight x : In true x -> weight x <> 0%nat.
Proof.
  intros [before [after ->]]%in_split.
  rewrite weight_app, weight_cons.
  simpl.
  lia.
Qed.

Lemma later_groups_meet r others front back unmet :
  Forall (meets (repeat r (length front) ++ others) (front ++ back)) unmet ->
  Forall (meets others back) (still_unmet r (weight front) unmet).
Proof.
  rewrite !Forall_forall.
  unfold meets, still_unmet.
  rewrite combine_repeat_app.
  intros Hmeets clause Hunmet.
  destruct (Hmeets clause) as [r' [[Hfront|Hback]%in_app_or Hmember]]; [| |eauto].
  - destruct (weight front =? 0)%nat; [assumption|now apply filter_In in Hunmet].
  - apply in_map_iff in Hfront as [bit [[= <- ->] Hweight%true_bit_has_weight%Nat.eqb_neq]].
    rewrite Hweight, filter_In, Hmember in Hunmet.
    easy.
Qed.

Lemma all_tallies_covered_sound gs unmet terms x :
  all_tallies_covered gs unmet terms = true -> length x = length (roles gs) ->
  Forall (meets (roles gs) x) unmet -> 0 <= worth (tally gs x) terms.
Proof.
  revert unmet terms x.
  induction gs as [|[r size] others IH]; intros unmet terms x Hcheck Hx Hmeets.
  - destruct Hmeets as [|clause later [r [[] _]]].
    apply Z.leb_le in Hcheck.
    unfold worth.
    erewrite sum_ext; [exact Hcheck|].
    intros.
    apply Z.mul_1_r.
  - apply cut_first_group in Hx as [Hfront Hback].
    cbn [all_tallies_covered] in Hcheck.
    rewrite forallb_forall in Hcheck.
    cbn [tally].
    rewrite <- worth_with_true_variables.
    apply (IH (still_unmet r (weight (firstn size x)) unmet)); [|assumption|].
    + apply Hcheck, in_seq.
      pose proof (weight_le_length (firstn size x)).
      lia.
    + apply later_groups_meet.
      now rewrite firstn_skipn, Hfront.
Qed.

Section Parameters.
Variable P : parameters.

Definition covers (c : configuration) (t : table) : bool :=
  let old := Entry (- scale t) (old_word (roles (groups c))) in
  let term_of e := (coefficient e, polynomials P (groups c) (entry_word e)) in
  all_tallies_covered (groups c) (seq 0 (clause_count c)) (map term_of (old :: entries t)).

Definition arranged_value (gs : list group) (w : word) (x : input) : Z :=
  sum (fun w' => value P w' x) (arrangements gs w).

Theorem covers_sound m gs t x :
  covers (Configuration m gs) t = true ->
  (forall e, In e (entries t) -> length (entry_word e) = length (roles gs)) ->
  length x = length (roles gs) -> Forall (meets (roles gs) x) (seq 0 m) ->
  scale t * arranged_value gs (old_word (roles gs)) x <=
  sum (fun e => coefficient e * arranged_value gs (entry_word e) x) (entries t).
Proof.
  intros Hcheck Hlengths Hx Hmeets.
  pose proof (all_tallies_covered_sound _ _ _ x Hcheck Hx Hmeets) as Hworth.
  apply (Z.mul_nonneg_nonneg _ _ (group_stabilizers_nonneg gs x)) in Hworth.
  unfold worth in Hworth.
  rewrite sum_map, <- sum_scale in Hworth.
  cbn in Hworth.
  unfold arranged_value.
  rewrite sum_over_arrangements by (assumption || apply map_length).
  rewrite (sum_ext _ (fun e => coefficient e * arranged_value gs (entry_word e) x)) in Hworth.
  - unfold arranged_value in Hworth.
    lia.
  - intros e He.
    unfold arranged_value.
    rewrite sum_over_arrangements by auto.
    ring.
Qed.

End Parameters.
