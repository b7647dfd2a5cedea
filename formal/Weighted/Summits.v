(** A summit is a valid state that cannot ascend. So no table applies to it: it contains no
    configuration that has one, and if none of its clauses is wide, no short clause that has one. *)
From Coq Require Import List ZArith Reals Lra Lia Permutation Bool.
From Sigma3 Require Import Spec Basics.Sums Basics.Inputs.
From Sigma3 Require Import Basics.Lists Weighted.Argument Weighted.Words Weighted.Tables.
From Sigma3 Require Import Weighted.States Weighted.Children Weighted.Containment Weighted.Cases.
Import ListNotations.

Record Summit (Q : problem) (s : state) : Prop := {
  summit_parameters : parameters_ok Q = true;
  (* Only deaths need the width. *)
  summit_width :
    (forall c, In c (formula Q) -> length c <= wide_length Q) \/ (forall l, is_dead Q l = false);
  summit_valid : Valid Q s;
  summit_is_highest : ~ Can_ascend Q s
}.

Section Summit.
Variables (Q : problem) (s : state).
Hypothesis Hsummit : Summit Q s.

(** A child is valid if its dead variables are in no clause that was wide and stays so. *)
Lemma no_table_applies m role_of vs t :
  Applies Q s m role_of vs -> Admissible Q m (map role_of vs) t ->
  ~ (forall e w v, In e (entries t) -> Wide Q s w -> In v w -> In v vs ->
       (forall u, In u w -> is_free (child s vs e u) = true) -> is_dead Q (child s vs e v) = false).
Proof.
  intros Happlies Hadmissible Hhonest.
  destruct Hsummit as [Hparameters Hwidth Hvalid Hhighest].
  apply Hhighest, (table_lets_ascend Q s m role_of vs t); try assumption.
  intros e He.
  split.
  - intros v.
    now apply (child_letters_known Q s m role_of vs t).
  - intros w v Hwide Hv.
    destruct Hwidth as [Hnarrow|Hall_live]; [|apply Hall_live].
    assert (Hwas_wide : Wide Q s w).
    { apply (wide_before_fixing Q s (child s vs e)); eauto using child_fixes_more. }
    destruct (mem_spec v vs).
    + apply (Hhonest e w); auto.
      apply Hwide.
    + unfold child.
      rewrite overwrite_outside by assumption.
      now apply (wide_alive _ _ Hvalid w).
Qed.

Lemma placement_applies ws shut vs :
  Placement Q s ws shut vs -> Applies Q s (length ws) (role_in s ws shut) vs.
Proof.
  intros [Hwide Hdistinct Hlisted _].
  split.
  - assumption.
  - intros v [w [Hw%Hwide Hv]]%Hlisted.
    now apply (wide_in_range Q s w).
  - intros v [w [Hw%Hwide Hv]]%Hlisted.
    apply (wide_free _ _ _ Hw) in Hv.
    simpl.
    now destruct (s v).
  - intros j Hj%(nth_In ws []).
    exists (nth j ws []).
    split; [now apply wide_forces, Hwide|].
    intros u Hu.
    rewrite member_role_in, mem_In, Hlisted.
    eauto.
Qed.

Theorem summit_lacks_tabled_configuration c t :
  table_ok Q c t = true -> deaths_ok Q c t = true ->
  ~ Contains Q s (clause_count c) (roles (groups c)).
Proof.
  destruct c as [m gs].
  simpl.
  intros Htable Hdeaths (ws & shut & vs & <- & Hplaced & Hroles).
  pose proof (table_ok_sound Q (summit_parameters _ _ Hsummit) _ _ _ Htable) as Hadmissible.
  rewrite Hroles in Hadmissible.
  pose proof (placement_applies _ _ _ Hplaced) as Happlies.
  apply (no_table_applies _ _ _ _ Happlies Hadmissible).
  intros e w v He Hwide Hvw Hv Hstays_wide.
  pose proof (deaths_ok_sound Q _ _ _ e Htable Hdeaths He) as Hhonest.
  rewrite Hroles, <- (child_inside _ _ _ _ _ _ Happlies Hadmissible e He), combine_maps in Hhonest.
  apply not_true_iff_false.
  intros Hdead.
  destruct (Hhonest (role_in s ws shut v) (child s vs e v)) as [Hclosed Hshortened]; [|assumption|].
  { apply in_map_iff.
    eauto. }
  destruct (In_nth ws w [] (shut_closed _ _ _ _ _ Hplaced v Hclosed w Hwide Hvw)) as [j [Hj <-]].
  destruct (Hshortened j Hj) as (r & l & [u [[= <- <-] _]]%in_map_iff & Hmember & Hfixed).
  - now rewrite member_role_in, mem_In.
  - rewrite member_role_in, mem_In in Hmember.
    now rewrite Hstays_wide in Hfixed.
Qed.

(** With no wide clause, any variable may die. *)
Theorem summit_lacks_tabled_short_clause vs gs t :
  (forall w, ~ Wide Q s w) -> Forces Q s vs -> NoDup vs ->
  (forall v, In v vs -> v < variables Q /\ is_free (s v) = true) ->
  table_ok Q (Configuration 1 gs) t = true ->
  ~ Permutation (single_clause (map (fun v => class_of (s v)) vs)) (roles gs).
Proof.
  intros Hnone_wide Hforces Hdistinct Hfree Htable Hperm.
  unfold single_clause in Hperm.
  rewrite map_map in Hperm.
  symmetry in Hperm.
  apply Permutation_map_inv in Hperm as [us [Hroles Hperm]].
  apply table_ok_sound in Htable; [|apply Hsummit].
  rewrite Hroles in Htable.
  refine (no_table_applies _ _ _ _ _ Htable _); [split|].
  - now rewrite <- Hperm.
  - intros v.
    rewrite <- Hperm.
    apply Hfree.
  - intros v.
    rewrite <- Hperm.
    intros [_ Hv]%Hfree.
    simpl.
    now destruct (s v).
  - intros j ->%Nat.lt_1_r.
    exists vs.
    split; [assumption|].
    intros u.
    now rewrite <- Hperm.
  - intros e w v _ Hwide.
    now destruct (Hnone_wide w).
Qed.

End Summit.
