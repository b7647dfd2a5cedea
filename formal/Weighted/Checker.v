(** The checker of a proof by weighted branching, and its theorem: S(n, t) <= a^t * B^n.

    Take a summit. It contains no configuration with a table. Going through the splits in order, it
    contains none of theirs either, since each case has an earlier configuration inside. Each single
    wide clause has one inside too, so the summit has no wide clause. Then the short tables leave
    it no positive clause but the empty one, and it is within the bound. So every state is, and the
    one with all variables fresh gives the theorem.

    The tables are most of the work. [have_tables] checks them apart, so they can be shared out. *)
From Coq Require Import List ZArith Reals Lra Lia Permutation Bool.
From Sigma3 Require Import Spec Basics.Sums Basics.Inputs.
From Sigma3 Require Import Weighted.Lists Weighted.Argument Weighted.Words Weighted.Tables.
From Sigma3 Require Import Weighted.States Weighted.Containment Weighted.Cases.
From Sigma3 Require Import Weighted.Leaves Weighted.Summits Weighted.Ascent.
Import ListNotations.

(** All of a proof but the tables of its configurations. *)
Record outline := Outline {
  outline_parameters :> parameters;
  short : list (list group * table);
  tabled : list (list configuration);  (* In parts. *)
  splits : list split;
  single_clause_hints : list hint
}.

(** ** The checks *)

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

Definition candidates (settled : list configuration) : list hint -> list (configuration * list nat) :=
  flat_map (fun h =>
    match nth_error settled (N.to_nat (settled_place h)) with
    | Some c => [(c, clause_images h)]
    | None => []
    end).

Definition are_settled settled (hs : list hint) (m : nat) (cases : list (list role)) : bool :=
  let hinted := candidates settled hs in
  forallb (fun case => first_that (is_inside m case) hinted) cases.

Definition split_configuration (sp : split) : configuration :=
  Configuration (clause_count (beside_pivot sp)) (Group (pivot sp) 1 :: groups (beside_pivot sp)).

Definition split_ok (P : parameters) (settled : list configuration) (sp : split) : bool :=
  let (m, gs) := beside_pivot sp in
  are_settled settled (hints sp) m [with_closed true (pivot sp) :: roles gs] &&
  are_settled settled (hints sp) (S m) (further_cases P m (pivot sp) gs).

Fixpoint no_clause_is_wide (P : parameters) settled (sps : list split) (last : list hint) : bool :=
  match sps with
  | [] => are_settled settled last 1 (single_wide_clauses P)
  | sp :: later =>
      split_ok P settled sp && no_clause_is_wide P (settled ++ [split_configuration sp]) later last
  end.

Definition short_tables_ok (P : parameters) (listed : list (list group * table)) : bool :=
  let is_listed classes :=
    let has_them gs := list_eq_dec role_eq_dec (single_clause classes) (roles gs) in
    first_that (fun entry => if has_them (fst entry) then true else false) listed in
  let all_short := flat_map (multisets (all_classes P)) (seq 1 (wide_length P - 1)) in
  forallb (fun entry => table_ok P (Configuration 1 (fst entry)) (snd entry)) listed &&
  forallb is_listed all_short.

Definition fresh_ok (P : parameters) : bool :=
  is_known P (Free 0) && negb (is_dead P (Free 0)) && (class_weight (class_at P 0) =? weight_unit P)%Z.

Definition kind_ok (P : parameters) (k : kind) : bool :=
  (positives k <=? wide_length P) &&
  (forallb (fun c => negb (dead c)) (classes P) || (width k <=? wide_length P)).

Definition outline_ok (O : outline) : bool :=
  parameters_ok O && fresh_ok O && short_tables_ok O (short O) &&
  no_clause_is_wide O (concat (tabled O)) (splits O) (single_clause_hints O).

(** ** What they show of a summit *)

Section Summit.
Variables (Q : problem) (s : state).
Hypothesis Hsummit : Summit Q s.

Definition Lacks (c : configuration) : Prop := ~ Contains Q s (clause_count c) (roles (groups c)).

Lemma lacks_the_tabled cs : Has_tables Q cs -> Forall Lacks cs.
Proof.
  intros [ts Hcheck]. revert ts Hcheck. induction cs as [|c cs IH]; [constructor|].
  intros [|t ts]; [discriminate|]. intros [[Htable Hdeaths]%andb_prop Hlater]%andb_prop.
  constructor; [|eauto]. now apply (summit_lacks_tabled_configuration Q s Hsummit c t).
Qed.

Lemma is_inside_sound m case c images :
  is_inside m case (c, images) = true -> Lacks c -> ~ Contains Q s m case.
Proof.
  simpl. destruct (_ && _) eqn:Himages; [|discriminate]. intros Hsupplies Hlacks Hcontains.
  apply andb_prop in Himages as [Hlength%Nat.eqb_eq Hrange]. rewrite forallb_forall in Hrange.
  apply Hlacks. rewrite <- Hlength, <- (app_nil_r (roles _)).
  apply (supplies_sound _ _ _ _ _ _ Hsupplies). rewrite app_nil_r.
  apply contains_projection; [|assumption]. intros j Hj. now apply Nat.ltb_lt, Hrange.
Qed.

Lemma lacks_settled_cases settled hs m cases : Forall Lacks settled ->
  are_settled settled hs m cases = true -> forall case, In case cases -> ~ Contains Q s m case.
Proof.
  unfold are_settled. rewrite Forall_forall, forallb_forall. intros Hlacks Hcheck case Hcase.
  apply Hcheck, first_that_exists in Hcase as ([c images] & [h [_ Hfound]]%in_flat_map & Hinside).
  apply (is_inside_sound _ _ _ _ Hinside), Hlacks.
  destruct (nth_error _ _) eqn:Hplace; [|easy]. destruct Hfound as [[= <- _]|[]].
  now apply nth_error_In in Hplace.
Qed.

Lemma lacks_the_split settled sp :
  Forall Lacks settled -> split_ok Q settled sp = true -> Lacks (split_configuration sp).
Proof.
  destruct sp as [pivot [m gs] hs]. intros Hlacks [Hclosed Hfurther]%andb_prop.
  apply cases_are_complete; [apply Hsummit| |].
  - apply (lacks_settled_cases _ _ _ _ Hlacks Hclosed). now left.
  - apply (lacks_settled_cases _ _ _ _ Hlacks Hfurther).
Qed.

Lemma lacks_wide_clauses settled sps last :
  Forall Lacks settled -> no_clause_is_wide Q settled sps last = true -> forall w, ~ Wide Q s w.
Proof.
  revert settled. induction sps as [|sp later IH]; intros settled Hlacks Hcheck.
  - intros w (rs & Hsingle & Hcontains)%contains_a_single_clause; [|apply Hsummit].
    now apply (lacks_settled_cases _ _ _ _ Hlacks Hcheck rs).
  - apply andb_prop in Hcheck as [Hsplit Hlater]. refine (IH _ _ Hlater).
    apply Forall_app. eauto using lacks_the_split.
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
    destruct (s v); try discriminate. apply Nat.ltb_lt in Hknown. apply in_seq. simpl. lia. }
  rewrite map_length in Hclasses. specialize (Hall_listed classes).
  rewrite first_that_exists, in_flat_map in Hall_listed.
  destruct Hall_listed as ([gs t] & Htable%Htables & Hsame).
  { exists (length vs). rewrite in_seq. split; [lia|assumption]. }
  destruct (list_eq_dec _ _ _) as [Hroles|]; [|discriminate].
  apply (summit_lacks_tabled_short_clause Q s Hsummit vs gs t); try assumption.
  simpl in Hroles. rewrite <- Hroles. now apply Permutation_map.
Qed.

Theorem summit_is_within_bound listed :
  sound (variables Q) (threshold Q) (satisfies (formula Q)) ->
  (forall c, In c (formula Q) -> length (filter is_positive c) <= wide_length Q) ->
  short_tables_ok Q listed = true -> (forall w, ~ Wide Q s w) -> Within_bound Q s.
Proof.
  intros Hsound Hpositives Hshort Hnone_wide. pose proof (summit_parameters _ _ Hsummit) as Hok.
  destruct (satisfies (formula Q) (floor (word_of Q s))) eqn:Hfloor; [now apply floor_is_a_model|].
  apply floor_falsifies_a_clause in Hfloor as (c & Hc & Hnegatives & Hnot_one).
  pose proof (clause_forces Q s c Hc Hnegatives Hnot_one) as Hforces.
  set (left := filter _ (positive_variables Q c)) in Hforces.
  assert (Hleft : forall v, In v left -> v < variables Q /\ is_free (s v) = true).
  { now intros v [[Hv _]%in_positive_variables Hfree]%filter_In. }
  destruct (Nat.eq_0_gt_0_cases (length left)) as [Hempty%length_zero_iff_nil|Hsome].
  { rewrite Hempty in Hforces. now apply clause_is_empty. }
  exfalso. destruct (Nat.lt_ge_cases (length left) (wide_length Q)) as [Hfew|Hall].
  - apply (lacks_short_clauses listed left); auto. apply NoDup_filter, positive_variables_NoDup.
  - pose proof (Nat.le_trans _ _ _ (positive_variables_length Q c) (Hpositives c Hc)) as Hmost.
    assert (Hwhole : left = positive_variables Q c) by (apply filter_drops_nothing; fold left; lia).
    apply (Hnone_wide left). split; [rewrite Hwhole in *; lia|apply Hleft|eauto].
Qed.

End Summit.

(** ** The theorem *)

Lemma kind_ok_sound P k f : kind_ok P k = true -> has_kind k f ->
  (forall c, In c f -> length (filter is_positive c) <= wide_length P) /\
  ((forall c, In c f -> length c <= wide_length P) \/ (forall l, is_dead P l = false)).
Proof.
  intros [Hpositives%Nat.leb_le Hwidth]%andb_prop Hkind. split; [intros c Hc%Hkind; lia|].
  apply orb_prop in Hwidth as [Hall_live|Hwidth%Nat.leb_le]; [right|left; intros c Hc%Hkind; lia].
  intros [| |c]; try reflexivity. rewrite forallb_forall in Hall_live. simpl. unfold class_at.
  edestruct (nth_in_or_default c (classes P)) as [Hin| ->]; [|reflexivity].
  now apply negb_true_iff, Hall_live.
Qed.

Definition all_fresh : state := fun _ => Free 0.

Lemma all_fresh_count (Q : problem) : class_weight (class_at Q 0) = weight_unit Q ->
  weighted_count Q all_fresh =
  (weight_unit Q ^ Z.of_nat (threshold Q) * count (variables Q) (threshold Q) (satisfies (formula Q)))%Z.
Proof.
  intros Hweight. rewrite count_as_sum, <- sum_scale. apply sum_ext. intros x Hx%in_inputs.
  unfold is_counted. destruct (Nat.eqb_spec (weight x) (threshold Q)) as [<-|]; [|simpl; lia].
  rewrite Z.mul_comm. f_equal. unfold word_of.
  rewrite (map_constant _ (Free 0)), seq_length, <- Hx by reflexivity. clear Hx.
  induction x as [|[] x IH]; [reflexivity| |]; cbn [length repeat value letter_value]; rewrite IH.
  - change (weight (true :: x)) with (S (weight x)). rewrite Nat2Z.inj_succ, Z.pow_succ_r; lia.
  - apply Z.mul_1_l.
Qed.

Lemma all_fresh_price (Q : problem) :
  price Q (word_of Q all_fresh) = (letter_price Q (Free 0) ^ variables Q)%R.
Proof.
  unfold word_of. rewrite (map_constant _ (Free 0)), seq_length by reflexivity.
  induction (variables Q); simpl; congruence.
Qed.

Section Outline.
Variables (O : outline) (k : kind).
Hypothesis Htables : Forall (Has_tables O) (tabled O).
Hypothesis Houtline : outline_ok O = true.
Hypothesis Hkind_ok : kind_ok O k = true.

Lemma valid_states_are_within_bound n t f s : has_kind k f -> sound n t (satisfies f) ->
  let Q := Problem O f n t in Valid Q s -> Within_bound Q s.
Proof.
  intros Hkind Hsound Q. pose proof Houtline as Hall. unfold outline_ok in Hall.
  rewrite !andb_true_iff in Hall. destruct Hall as [[[Hok _] Hshort] Hwide].
  destruct (kind_ok_sound _ _ _ Hkind_ok Hkind) as [Hpositives Hwidth].
  intros Hvalid. apply within_bound_by_ratio; [assumption|]. revert s Hvalid.
  apply bounded_at_the_summits. intros s Hvalid Hstuck. apply within_bound_by_ratio; [assumption|].
  assert (Hsummit : Summit Q s) by now split.
  apply (summit_is_within_bound Q s Hsummit (short O)); try assumption.
  refine (lacks_wide_clauses Q s Hsummit _ _ _ _ Hwide).
  apply Forall_concat. exact (Forall_impl _ (lacks_the_tabled Q s Hsummit) Htables).
Qed.

Theorem weighted_branching_is_sound n t f : has_kind k f -> sound n t (satisfies f) ->
  let a := (/ letter_price O One)%R in
  let B := letter_price O (Free 0) in
  (IZR (count n t (satisfies f)) <= a ^ t * B ^ n)%R.
Proof.
  intros Hkind Hsound a B. pose proof Houtline as Hall. unfold outline_ok, fresh_ok in Hall.
  rewrite !andb_true_iff, Z.eqb_eq, negb_true_iff in Hall.
  destruct Hall as [[[Hok [[Hknown Halive] Hweight]] _] _].
  assert (Hbound : Within_bound (Problem O f n t) all_fresh).
  { apply valid_states_are_within_bound; try assumption. now split. }
  unfold Within_bound, scaled_a, Rdiv in Hbound.
  rewrite all_fresh_count, all_fresh_price in Hbound by assumption. cbn in Hbound.
  rewrite mult_IZR, <- pow_IZR, Rpow_mult_distr, Rmult_assoc in Hbound.
  apply Rmult_le_reg_l in Hbound; [assumption|]. now apply pow_lt, IZR_lt, weight_unit_positive.
Qed.

End Outline.
