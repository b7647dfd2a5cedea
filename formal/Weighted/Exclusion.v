(** What the checks leave of a summit.

    It contains no configuration with a table. Going through the splits in order, it contains none
    of theirs either, since each case has an earlier configuration inside. Each single wide clause
    has one inside too, so the summit has no wide clause. Then the short tables leave it no positive
    clause but the empty one, and it is within the bound. *)
From Coq Require Import List ZArith Lia Permutation Bool.
From Sigma3 Require Import Spec Basics.Lists Weighted.Argument Weighted.Words Weighted.Tables.
From Sigma3 Require Import Weighted.States Weighted.Containment Weighted.Cases.
From Sigma3 Require Import Weighted.Leaves Weighted.Summits Weighted.Checker.
From Sigma3 Require Import Weighted.Multisets.
Import ListNotations.

Section Summit.
Variables (Q : problem) (s : state).
Hypothesis Hsummit : Summit Q s.

Definition Lacks (c : configuration) : Prop := ~ Contains Q s (clause_count c) (roles (groups c)).

Lemma lacks_the_tabled cs : Has_tables Q cs -> Forall Lacks cs.
Proof.
  intros [ts Hcheck].
  revert ts Hcheck.
  induction cs as [|c cs IH]; [constructor|].
  intros [|t ts]; [discriminate|].
  intros [[Htable Hdeaths]%andb_prop Hlater]%andb_prop.
  constructor; [|eauto].
  now apply (summit_lacks_tabled_configuration Q s Hsummit c t).
Qed.

Lemma is_inside_sound m case c images :
  is_inside m case (c, images) = true -> Lacks c -> ~ Contains Q s m case.
Proof.
  simpl.
  destruct (_ && _) eqn:Himages; [|discriminate].
  intros Hsupplies Hlacks Hcontains.
  apply andb_prop in Himages as [Hlength%Nat.eqb_eq Hrange].
  rewrite forallb_forall in Hrange.
  apply Hlacks.
  rewrite <- Hlength, <- (app_nil_r (roles _)).
  apply (supplies_sound _ _ _ _ _ _ Hsupplies).
  rewrite app_nil_r.
  apply contains_projection; [|assumption].
  intros j Hj.
  now apply Nat.ltb_lt, Hrange.
Qed.

Lemma lacks_settled_cases settled hs m cases : Forall Lacks settled ->
  are_settled settled hs m cases = true -> forall case, In case cases -> ~ Contains Q s m case.
Proof.
  unfold are_settled.
  rewrite Forall_forall, forallb_forall.
  intros Hlacks Hcheck case Hcase.
  apply Hcheck, any_spec in Hcase as ([c images] & [h [_ Hfound]]%in_flat_map & Hinside).
  apply (is_inside_sound _ _ _ _ Hinside), Hlacks.
  destruct (nth_error _ _) eqn:Hplace; [|easy].
  destruct Hfound as [[= <- _]|[]].
  now apply nth_error_In in Hplace.
Qed.

Lemma lacks_the_split settled sp :
  Forall Lacks settled -> split_ok Q settled sp = true -> Lacks (split_configuration sp).
Proof.
  destruct sp as [pivot [m gs] hs].
  intros Hlacks [Hclosed Hfurther]%andb_prop.
  apply cases_are_complete; [apply Hsummit| |].
  - apply (lacks_settled_cases _ _ _ _ Hlacks Hclosed).
    now left.
  - apply (lacks_settled_cases _ _ _ _ Hlacks Hfurther).
Qed.

Lemma lacks_wide_clauses settled sps last :
  Forall Lacks settled -> no_clause_is_wide Q settled sps last = true -> forall w, ~ Wide Q s w.
Proof.
  revert settled.
  induction sps as [|sp later IH]; intros settled Hlacks Hcheck.
  - intros w (rs & Hsingle & Hcontains)%contains_a_single_clause; [|apply Hsummit].
    now apply (lacks_settled_cases _ _ _ _ Hlacks Hcheck rs).
  - apply andb_prop in Hcheck as [Hsplit Hlater].
    refine (IH _ _ Hlater).
    apply Forall_app.
    eauto using lacks_the_split.
Qed.

Lemma lacks_short_clauses listed vs :
  short_tables_ok Q listed = true -> (forall w, ~ Wide Q s w) -> NoDup vs ->
  (forall v, In v vs -> v < variables Q /\ is_free (s v) = true) ->
  0 < length vs < wide_length Q -> ~ Forces Q s vs.
Proof.
  intros [Htables Hall_listed]%andb_prop Hnone_wide Hdistinct Hfree Hshort Hforces.
  rewrite forallb_forall in Htables, Hall_listed.
  destruct (multisets_complete (all_classes Q) (map (fun v => class_of (s v)) vs))
    as (classes & Hclasses & Hperm).
  { intros class [v [<- [_ Hv]%Hfree]]%in_map_iff.
    pose proof (letters_known _ _ (summit_valid _ _ Hsummit) v) as Hknown.
    destruct (s v); try discriminate.
    apply Nat.ltb_lt in Hknown.
    apply in_seq.
    simpl.
    lia. }
  rewrite map_length in Hclasses.
  specialize (Hall_listed classes).
  rewrite any_spec, in_flat_map in Hall_listed.
  destruct Hall_listed as ([gs t] & Htable%Htables & Hsame).
  { exists (length vs).
    rewrite in_seq.
    split; [lia|assumption]. }
  destruct (list_eq_dec _ _ _) as [Hroles|]; [|discriminate].
  apply (summit_lacks_tabled_short_clause Q s Hsummit vs gs t); try assumption.
  simpl in Hroles.
  rewrite <- Hroles.
  now apply Permutation_map.
Qed.

Theorem summit_is_within_bound listed :
  sound (variables Q) (threshold Q) (satisfies (formula Q)) ->
  (forall c, In c (formula Q) -> length (filter is_positive c) <= wide_length Q) ->
  short_tables_ok Q listed = true -> (forall w, ~ Wide Q s w) -> Within_bound Q s.
Proof.
  intros Hsound Hpositives Hshort Hnone_wide.
  pose proof (summit_parameters _ _ Hsummit) as Hok.
  destruct (satisfies (formula Q) (floor (word_of Q s))) eqn:Hfloor; [now apply floor_is_a_model|].
  apply floor_falsifies_a_clause in Hfloor as (c & Hc & Hnegatives & Hnot_one).
  pose proof (clause_forces Q s c Hc Hnegatives Hnot_one) as Hforces.
  set (left := filter _ (positive_variables Q c)) in Hforces.
  assert (Hleft : forall v, In v left -> v < variables Q /\ is_free (s v) = true).
  { now intros v [[Hv _]%in_positive_variables Hfree]%filter_In. }
  destruct (Nat.eq_0_gt_0_cases (length left)) as [Hempty%length_zero_iff_nil|Hsome].
  { rewrite Hempty in Hforces.
    now apply clause_is_empty. }
  exfalso.
  destruct (Nat.lt_ge_cases (length left) (wide_length Q)) as [Hfew|Hall].
  - apply (lacks_short_clauses listed left); auto.
    apply NoDup_filter, positive_variables_NoDup.
  - pose proof (Nat.le_trans _ _ _ (positive_variables_length Q c) (Hpositives c Hc)) as Hmost.
    assert (Hwhole : left = positive_variables Q c) by (apply filter_drops_nothing; fold left; lia).
    apply (Hnone_wide left).
    split; [rewrite Hwhole in *; lia|apply Hleft|eauto].
Qed.

End Summit.
