(** The cases of a split, and the single wide clauses from which all configurations grow.

    The pivot is closed, or it is in a further wide clause. That clause has no closed variable and
    no dead one. Of each group of twins it only matters how many it has, and of its new variables
    only how many there are of each class. *)
From Coq Require Import List Arith Lia Permutation Bool.
From Sigma3 Require Import Basics.Lists Weighted.Argument Weighted.Words.
From Sigma3 Require Import Weighted.States Weighted.Containment.
From Sigma3 Require Import Weighted.Multisets.
Import ListNotations.

(** The further clause comes first. *)
Definition extended (is_in : bool) (r : role) : role :=
  Role (role_class r) (closed r) (is_in :: memberships r).
Definition newcomer (m : nat) (class : nat) : role := Role class false (true :: repeat false m).
Definition taken (rs : list role) : nat := length (filter (member 0) rs).

Definition extensions (r : role) : list role :=
  if closed r then [extended false r] else [extended false r; extended true r].

(** The ways in which the further clause can take at most [most] of the listed variables. *)
Fixpoint selections (most : nat) (gs : list group) : list (list role) :=
  match gs with
  | [] => [[]]
  | Group r size :: others =>
      let all := concatenations (multisets (extensions r) size) (selections most others) in
      filter (fun rs => taken rs <=? most) all
  end.

Definition is_a_listed_clause (m : nat) (rs : list role) : bool :=
  existsb (fun j => forallb (fun r => eqb (member 0 r) (member (S j) r)) rs) (seq 0 m).

Definition further_cases (P : parameters) (m : nat) (pivot : role) (gs : list group) :=
  let completed selection :=
    let listed := extended true pivot :: selection in
    let new_classes := multisets (live_classes P) (wide_length P - taken listed) in
    map (fun classes => listed ++ map (newcomer m) classes) new_classes in
  let all := flat_map completed (selections (wide_length P - 1) gs) in
  filter (fun rs => negb (is_a_listed_clause m rs)) all.

Definition single_clause (classes : list nat) : list role := map (newcomer 0) classes.
Definition single_wide_clauses (P : parameters) : list (list role) :=
  map single_clause (multisets (live_classes P) (wide_length P)).

Lemma in_further_cases P m pivot gs selection classes :
  let rs := (extended true pivot :: selection) ++ map (newcomer m) classes in
  In selection (selections (wide_length P - 1) gs) ->
  In classes (multisets (live_classes P) (wide_length P - S (taken selection))) ->
  is_a_listed_clause m rs = false -> In rs (further_cases P m pivot gs).
Proof.
  intros rs Hselection Hclasses Hnew.
  apply filter_In.
  split; [|now rewrite Hnew].
  apply in_flat_map.
  exists selection.
  split; [assumption|].
  apply in_map_iff.
  now exists classes.
Qed.

Lemma taken_permutation rs rs' : Permutation rs rs' -> taken rs = taken rs'.
Proof.
  unfold taken.
  induction 1 as [|r|r r'|]; simpl; try destruct (member 0 r); simpl; try congruence.
  all: now destruct (member 0 r').
Qed.

Lemma selections_complete most (role_of : nat -> role) (is_in : nat -> bool) gs vs :
  let chosen := map (fun v => extended (is_in v) (role_of v)) vs in
  map role_of vs = roles gs -> taken chosen <= most ->
  (forall v, closed (role_of v) = true -> is_in v = false) ->
  exists selection, In selection (selections most gs) /\ Permutation chosen selection.
Proof.
  intros chosen Hroles Hfew Hopen.
  subst chosen.
  revert vs Hroles Hfew.
  induction gs as [|[r size] others IH]; intros vs Hroles Hfew.
  - apply map_eq_nil in Hroles as ->.
    exists [].
    simpl.
    auto.
  - apply map_eq_app in Hroles as (twins & rest & -> & Htwins & Hrest).
    rewrite map_app in *.
    destruct (IH rest Hrest) as (back & Hback & Hback_perm).
    { unfold taken in *.
      rewrite filter_app, app_length in Hfew.
      lia. }
    set (extend := fun v => extended (is_in v) (role_of v)) in *.
    destruct (multisets_complete (extensions r) (map extend twins))
      as (front & Hfront & Hfront_perm).
    { intros r' [v [<- Hv%(in_map role_of)]]%in_map_iff.
      rewrite Htwins in Hv.
      apply repeat_spec in Hv.
      simpl in Hv.
      subst r.
      unfold extensions, extend.
      destruct (closed (role_of v)) eqn:Hclosed; [rewrite Hopen|destruct (is_in v)]; simpl; auto. }
    rewrite map_length, <- (map_length role_of), Htwins, repeat_length in Hfront.
    pose proof (Permutation_app Hfront_perm Hback_perm) as Hperm.
    exists (front ++ back).
    split; [|assumption].
    apply filter_In.
    split.
    + apply in_concatenations.
      eauto.
    + apply Nat.leb_le.
      now rewrite <- (taken_permutation _ _ Hperm).
Qed.

Section State.
Variables (Q : problem) (s : state).
Hypothesis Hvalid : Valid Q s.

Lemma wide_classes_live w v : Wide Q s w -> In v w -> In (class_of (s v)) (live_classes Q).
Proof.
  intros Hw Hv.
  pose proof (letters_known _ _ Hvalid v) as Hknown.
  pose proof (wide_alive _ _ Hvalid w v Hw Hv) as Halive.
  apply (wide_free _ _ _ Hw) in Hv.
  destruct (s v) as [| |class]; try discriminate.
  simpl in *.
  apply filter_In.
  rewrite Halive.
  apply Nat.ltb_lt in Hknown.
  split; [apply in_seq; lia|reflexivity].
Qed.

Section Further_clause.
Variables (ws : list (list nat)) (shut : nat -> bool) (vs w : list nat).
Hypothesis Hplaced : Placement Q s ws shut vs.
Hypothesis Hwide : Wide Q s w.
Hypothesis Hfurther : ~ In w ws.

Definition newcomers : list nat := filter (fun v => negb (mem v vs)) w.

Lemma further_clause_is_open v : shut v = true -> mem v w = false.
Proof.
  intros Hshut.
  destruct (mem_spec v w) as [Hv|]; [|reflexivity].
  destruct Hfurther.
  now apply (shut_closed _ _ _ _ _ Hplaced v).
Qed.

Lemma further_placement : Placement Q s (w :: ws) shut (vs ++ newcomers).
Proof.
  destruct Hplaced as [Hclauses Hdistinct Hlisted Hshut].
  split.
  - intros w' [<-|]; auto.
  - apply NoDup_with_the_others; eauto using wide_NoDup.
  - intros v.
    unfold newcomers.
    rewrite in_with_the_others, Hlisted.
    simpl.
    split.
    + intros [[w' [Hw' Hv]]|Hv]; eauto.
    + intros [w' [[<-|Hw'] Hv]]; eauto.
  - intros v Hv w' Hw' Hin.
    right.
    now apply (Hshut v).
Qed.

Lemma roles_of_newcomers : map (role_in s (w :: ws) shut) newcomers =
  map (newcomer (length ws)) (map (fun v => class_of (s v)) newcomers).
Proof.
  rewrite map_map.
  apply map_ext_in.
  intros v [Hin%mem_In Hnew]%filter_In.
  unfold role_in, newcomer.
  simpl.
  rewrite Hin.
  f_equal.
  - destruct (shut v) eqn:Hshut; [|reflexivity].
    now rewrite further_clause_is_open in Hin.
  - f_equal.
    apply map_constant.
    intros w' Hw'.
    destruct (mem_spec v w') as [Hv|]; [|reflexivity].
    destruct (mem_spec v vs) as [|[]]; [discriminate|].
    apply Hplaced.
    eauto.
Qed.

Lemma classes_of_newcomers : exists classes,
  In classes (multisets (live_classes Q) (length newcomers)) /\
  Permutation (map (role_in s (w :: ws) shut) newcomers) (map (newcomer (length ws)) classes).
Proof.
  destruct (multisets_complete (live_classes Q) (map (fun v => class_of (s v)) newcomers))
    as (classes & Hlisted & Hperm).
  - intros class [v [<- [Hv _]%filter_In]]%in_map_iff.
    now apply (wide_classes_live w).
  - exists classes.
    rewrite map_length in Hlisted.
    rewrite roles_of_newcomers.
    auto using Permutation_map.
Qed.

Lemma further_clause_length :
  taken (map (role_in s (w :: ws) shut) vs) + length newcomers = wide_length Q.
Proof.
  rewrite <- (wide_size _ _ _ Hwide), <- (filter_lengths (fun v => mem v vs) w).
  f_equal.
  unfold taken.
  rewrite filter_of_map, map_length.
  apply Permutation_length, NoDup_Permutation.
  - apply NoDup_filter, Hplaced.
  - apply NoDup_filter, (wide_NoDup _ _ _ Hwide).
  - intros v.
    rewrite !filter_In, member_role_in, !mem_In.
    simpl.
    tauto.
Qed.

Lemma further_clause_is_not_listed rs :
  Permutation (map (role_in s (w :: ws) shut) (vs ++ newcomers)) rs ->
  is_a_listed_clause (length ws) rs = false.
Proof.
  intros Hperm.
  apply not_true_iff_false.
  intros [j [[_ Hj]%in_seq Hsame]]%existsb_exists.
  pose proof (nth_In ws [] Hj) as Hlisted.
  apply Hfurther.
  rewrite (wide_by_members Q s w (nth j ws [])); [assumption..|now apply Hplaced|].
  intros v.
  destruct (mem_spec v (vs ++ newcomers)) as [Hv|Hv].
  - rewrite forallb_forall in Hsame.
    apply (in_map (role_in s (w :: ws) shut)) in Hv.
    rewrite Hperm in Hv.
    apply Hsame, eqb_prop in Hv.
    now rewrite !member_role_in in Hv.
  - rewrite (variables_listed _ _ _ _ _ further_placement) in Hv.
    destruct (mem_spec v w), (mem_spec v (nth j ws [])); try reflexivity; destruct Hv; simpl; eauto.
Qed.

End Further_clause.

Lemma contains_a_further_case ws shut v vs w gs :
  Placement Q s ws shut (v :: vs) -> map (role_in s ws shut) vs = roles gs ->
  Wide Q s w -> ~ In w ws -> In v w ->
  exists rs, In rs (further_cases Q (length ws) (role_in s ws shut v) gs) /\
             Contains Q s (S (length ws)) rs.
Proof.
  intros Hplaced Hroles Hwide Hfurther Hv%mem_In.
  assert (Hpivot : role_in s (w :: ws) shut v = extended true (role_in s ws shut v)).
  { now rewrite <- Hv. }
  pose proof (further_clause_length _ _ _ _ Hplaced Hwide) as Hlength.
  cbn [map] in Hlength.
  rewrite Hpivot in Hlength.
  change (taken (extended true _ :: ?rs)) with (S (taken rs)) in Hlength.
  destruct (selections_complete (wide_length Q - 1) (role_in s ws shut) (fun u => mem u w) gs vs)
    as (selection & Hselection & Hselection_perm); [assumption| | |].
  { change (taken (map (role_in s (w :: ws) shut) vs) <= wide_length Q - 1).
    lia. }
  { apply (further_clause_is_open _ _ _ _ Hplaced Hwide Hfurther). }
  change (Permutation (map (role_in s (w :: ws) shut) vs) selection) in Hselection_perm.
  destruct (classes_of_newcomers _ _ _ _ Hplaced Hwide Hfurther) as (classes & Hclasses & Hnew).
  set (pivot := extended true (role_in s ws shut v)) in *.
  set (rs := (pivot :: selection) ++ map (newcomer (length ws)) classes).
  set (all := (v :: vs) ++ newcomers (v :: vs) w).
  assert (Hperm : Permutation (map (role_in s (w :: ws) shut) all) rs).
  { unfold all.
    rewrite map_app, map_cons, Hpivot.
    apply Permutation_app; auto. }
  exists rs.
  split.
  - apply in_further_cases; [assumption| |].
    + rewrite <- (taken_permutation _ _ Hselection_perm), <- Hlength.
      now rewrite Nat.add_comm, Nat.add_sub.
    + apply (further_clause_is_not_listed _ _ _ _ Hplaced Hwide Hfurther rs Hperm).
  - apply (contains_permuted _ _ _ _ _ Hperm).
    exists (w :: ws), shut, all.
    unfold all.
    auto using further_placement.
Qed.

(** It is stated by contraposition, so nothing has to decide which case a state is in. *)
Theorem cases_are_complete m pivot gs :
  ~ Contains Q s m (with_closed true pivot :: roles gs) ->
  (forall rs, In rs (further_cases Q m pivot gs) -> ~ Contains Q s (S m) rs) ->
  ~ Contains Q s m (pivot :: roles gs).
Proof.
  intros Hnot_closed Hno_further (ws & shut & [|v vs] & <- & Hplaced & Hroles); [discriminate|].
  injection Hroles as -> Hroles.
  apply Hnot_closed.
  rewrite Hroles.
  apply contains_with_first_closed; [assumption|].
  intros _ w Hwide Hv.
  destruct (in_dec (list_eq_dec Nat.eq_dec) w ws) as [|Hfurther]; [assumption|].
  destruct (contains_a_further_case ws shut v vs w gs) as (rs & Hcase & Hcontains); auto.
  now destruct (Hno_further rs).
Qed.

(** The first wide clause is a further one, where none is listed. *)
Theorem contains_a_single_clause w :
  Wide Q s w -> exists rs, In rs (single_wide_clauses Q) /\ Contains Q s 1 rs.
Proof.
  intros Hwide.
  assert (Hplaced : Placement Q s [] (fun _ => false) []).
  { split; [easy|constructor| |discriminate].
    split; [easy|].
    now intros [w' [[] _]]. }
  destruct (classes_of_newcomers _ _ _ _ Hplaced Hwide) as (classes & Hclasses & Hperm); [easy|].
  exists (single_clause classes).
  split.
  - apply in_map.
    now rewrite <- (further_clause_length _ _ _ _ Hplaced Hwide).
  - apply (contains_permuted _ _ _ _ _ Hperm).
    exists [w], (fun _ => false), ([] ++ newcomers [] w).
    auto using further_placement.
Qed.

End State.
