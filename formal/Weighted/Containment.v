(** When a state contains a configuration, and how one configuration is found inside another. *)
From Coq Require Import List Arith Lia Permutation Bool.
From Sigma3 Require Import Basics.Lists Weighted.Argument Weighted.Words Weighted.States.
Import ListNotations.

Definition role_eq_dec (r r' : role) : {r = r'} + {r <> r'}.
Proof. repeat decide equality. Defined.

Definition with_closed (is_closed : bool) (r : role) : role :=
  Role (role_class r) is_closed (memberships r).

(** The role in only some of the clauses. It is closed no more if one of its own is left out. *)
Definition keeps_its_clauses (m : nat) (kept : list nat) (r : role) : bool :=
  forallb (fun clause => if member clause r then mem clause kept else true) (seq 0 m).
Definition projected (m : nat) (kept : list nat) (r : role) : role :=
  Role (role_class r) (closed r && keeps_its_clauses m kept r) (map (fun j => member j r) kept).
Definition in_some_clause (r : role) : bool := existsb (fun is_in => is_in) (memberships r).
Definition projection (m : nat) (kept : list nat) (rs : list role) : list role :=
  filter in_some_clause (map (projected m kept) rs).

Fixpoint without (r : role) (rs : list role) : option (list role) :=
  match rs with
  | [] => None
  | first :: rest =>
      if role_eq_dec r first then Some rest else option_map (cons first) (without r rest)
  end.

(** The two lists have the same roles, except that a closed variable may serve as an open one. *)
Fixpoint supplies (available needed : list role) : bool :=
  match needed with
  | [] => match available with [] => true | _ => false end
  | r :: later =>
      match without r available with
      | Some rest => supplies rest later
      | None =>
          match without (with_closed true r) available with
          | Some rest => supplies rest later
          | None => false
          end
      end
  end.

Lemma without_sound r rs rest : without r rs = Some rest -> Permutation rs (r :: rest).
Proof.
  revert rest.
  induction rs as [|first rs IH]; simpl; intros rest Hfound; [discriminate|].
  destruct (role_eq_dec r first) as [->|]; [now injection Hfound as ->|].
  destruct (without r rs) as [shorter|]; [injection Hfound as <-|discriminate].
  rewrite (IH shorter eq_refl).
  apply perm_swap.
Qed.

Section State.
Variables (Q : problem) (s : state).

(** A variable's role, when the wide clauses [ws] are listed and [shut] says which are closed. *)
Definition role_in (ws : list (list nat)) (shut : nat -> bool) (v : nat) : role :=
  Role (class_of (s v)) (shut v) (map (mem v) ws).

Definition All_listed (ws : list (list nat)) (v : nat) : Prop :=
  forall w, Wide Q s w -> In v w -> In w ws.

Record Placement (ws : list (list nat)) (shut : nat -> bool) (vs : list nat) : Prop := {
  clauses_wide : forall w, In w ws -> Wide Q s w;
  variables_distinct : NoDup vs;
  variables_listed : forall v, In v vs <-> exists w, In w ws /\ In v w;
  shut_closed : forall v, shut v = true -> All_listed ws v
}.

(** The state has m wide clauses whose variables play these roles. *)
Definition Contains (m : nat) (rs : list role) : Prop :=
  exists ws shut vs, length ws = m /\ Placement ws shut vs /\ rs = map (role_in ws shut) vs.

Lemma member_role_in ws shut v j : member j (role_in ws shut v) = mem v (nth j ws []).
Proof. apply (map_nth (mem v) ws [] j). Qed.

Lemma contains_permuted m rs rs' : Permutation rs rs' -> Contains m rs -> Contains m rs'.
Proof.
  intros Hperm (ws & shut & vs & Hm & [Hwide Hdistinct Hlisted Hshut] & ->).
  symmetry in Hperm.
  apply Permutation_map_inv in Hperm as [vs' [-> Hperm]].
  exists ws, shut, vs'.
  split; [assumption|].
  split; [|reflexivity].
  split; auto.
  - now rewrite <- Hperm.
  - intros v.
    now rewrite <- Hperm.
Qed.

(** The first variable may always be called open. It may be called closed if it is. *)
Lemma contains_with_first_closed is_closed ws shut v vs :
  Placement ws shut (v :: vs) -> (is_closed = true -> All_listed ws v) ->
  Contains (length ws) (with_closed is_closed (role_in ws shut v) :: map (role_in ws shut) vs).
Proof.
  intros [Hwide Hdistinct Hlisted Hshut] Hclosed.
  exists ws, (fun u => if u =? v then is_closed else shut u), (v :: vs).
  split; [reflexivity|].
  split.
  - split; auto.
    intros u.
    destruct (Nat.eqb_spec u v) as [->|]; auto.
  - simpl.
    unfold role_in.
    rewrite Nat.eqb_refl.
    f_equal.
    apply map_ext_in.
    intros u Hu.
    destruct (Nat.eqb_spec u v) as [->|]; [now inversion Hdistinct|reflexivity].
Qed.

Lemma contains_reopened m r rs : Contains m (with_closed true r :: rs) -> Contains m (r :: rs).
Proof.
  intros (ws & shut & [|v vs] & <- & Hplaced & Hroles); [discriminate|].
  destruct r as [class is_closed its_clauses].
  injection Hroles as -> Hshut -> ->.
  apply (contains_with_first_closed is_closed _ _ _ _ Hplaced).
  intros _.
  now apply Hplaced.
Qed.

Lemma supplies_sound m needed available matched : supplies available needed = true ->
  Contains m (available ++ matched) -> Contains m (needed ++ matched).
Proof.
  revert available matched.
  induction needed as [|r later IH]; intros available matched Hcheck Hin.
  - now destruct available.
  - assert (Hrest : exists rest, supplies rest later = true /\ Contains m (r :: rest ++ matched)).
    { simpl in Hcheck.
      destruct (without r available) as [rest|] eqn:Hexact.
      - apply without_sound, (Permutation_app_tail matched) in Hexact.
        eauto using contains_permuted.
      - destruct (without (with_closed true r) available) as [rest|] eqn:Hclosed; [|discriminate].
        apply without_sound, (Permutation_app_tail matched) in Hclosed.
        exists rest.
        split; [assumption|].
        now apply contains_reopened, (contains_permuted _ _ _ Hclosed). }
    destruct Hrest as (rest & Hlater & Hrest).
    apply (contains_permuted _ _ _ (Permutation_sym (Permutation_middle _ _ _))), (IH rest).
    + assumption.
    + now apply (contains_permuted _ _ _ (Permutation_middle _ _ _)).
Qed.

Lemma in_some_clause_role_in ws shut v :
  in_some_clause (role_in ws shut v) = true <-> exists w, In w ws /\ In v w.
Proof.
  unfold in_some_clause.
  simpl.
  rewrite existsb_exists.
  split.
  - intros [is_in [[w [<- Hw]]%in_map_iff Hv%mem_In]].
    eauto.
  - intros [w [Hw Hv%mem_In]].
    exists (mem v w).
    auto using in_map.
Qed.

Lemma contains_projection m kept rs :
  (forall j, In j kept -> j < m) -> Contains m rs -> Contains (length kept) (projection m kept rs).
Proof.
  intros Hkept (ws & shut & vs & <- & [Hwide Hdistinct Hlisted Hshut] & ->).
  set (ws' := map (fun j => nth j ws []) kept).
  set (shut' := fun v => shut v && keeps_its_clauses (length ws) kept (role_in ws shut v)).
  assert (Hfewer : incl ws' ws) by (intros w [j [<- Hj]]%in_map_iff; auto using nth_In).
  exists ws', shut', (filter (fun v => in_some_clause (role_in ws' shut' v)) vs).
  split; [apply map_length|].
  split; [split|].
  - auto.
  - now apply NoDup_filter.
  - intros v.
    rewrite filter_In, in_some_clause_role_in, Hlisted.
    split; [tauto|].
    intros [w [Hw Hv]].
    split; eauto.
  - intros v [Hclosed%Hshut Hkeeps]%andb_prop w Hw Hv.
    destruct (In_nth ws w [] (Hclosed w Hw Hv)) as [j [Hj <-]].
    apply (in_map (fun j => nth j ws [])), mem_In.
    unfold keeps_its_clauses in Hkeeps.
    rewrite forallb_forall in Hkeeps.
    specialize (Hkeeps j).
    apply mem_In in Hv.
    rewrite member_role_in, Hv, in_seq in Hkeeps.
    auto with arith.
  - unfold projection.
    rewrite <- filter_of_map, map_map.
    f_equal.
    apply map_ext.
    intros v.
    unfold projected, role_in at 5, ws'.
    f_equal.
    rewrite map_map.
    apply map_ext, member_role_in.
Qed.

End State.
