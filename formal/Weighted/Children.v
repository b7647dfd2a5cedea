(** A table that applies to a state lets it ascend.

    Each word makes a child, by overwriting the letters of the table's variables. By cover, W is at
    most the weighted sum of the children's. By cost, the price is at least that of theirs. So the
    state's ratio is at most a weighted mean of their ratios. Then one child has a larger ratio, or
    all have the same, and by progress one of those has fewer free variables. *)
From Coq Require Import List ZArith Reals Lra Lia Permutation Bool.
From Sigma3 Require Import Spec Basics.Sums Basics.Inputs Numbers.RealSums.
From Sigma3 Require Import Basics.Lists Weighted.Argument Weighted.Words.
From Sigma3 Require Import Weighted.Cover Weighted.Tables Weighted.States.
Import ListNotations.

Fixpoint overwrite (s : state) (vs : list nat) (w : word) (u : nat) : letter :=
  match vs, w with
  | v :: vs, l :: w => if u =? v then l else overwrite s vs w u
  | _, _ => s u
  end.

Lemma overwrite_outside s vs w u : ~ In u vs -> overwrite s vs w u = s u.
Proof.
  revert w.
  induction vs as [|v vs IH]; intros [|l w] Houtside; simpl in *; try reflexivity.
  destruct (Nat.eqb_spec u v) as [->|]; [tauto|auto].
Qed.

Lemma overwrite_inside s vs w : NoDup vs -> length w = length vs -> map (overwrite s vs w) vs = w.
Proof.
  intros Hdistinct.
  revert w.
  induction Hdistinct as [|v vs Hnew _ IH]; intros w Hlength.
  - now destruct w.
  - destruct w as [|l w]; [discriminate|injection Hlength as Hlength].
    simpl.
    rewrite Nat.eqb_refl.
    f_equal.
    rewrite <- (IH w Hlength) at 1.
    apply map_ext_in.
    intros u Hu.
    now destruct (Nat.eqb_spec u v) as [->|].
Qed.

(** The variables [vs] of the state play the roles [map role_of vs], in m clauses. *)
Record Applies (Q : problem) (s : state) (m : nat) (role_of : nat -> role) (vs : list nat) := {
  distinct : NoDup vs;
  in_range : forall v, In v vs -> v < variables Q;
  classes_agree : forall v, In v vs -> s v = Free (role_class (role_of v));
  clauses_force : forall clause, clause < m ->
    exists us, Forces Q s us /\ forall u, In u us -> In u vs /\ member clause (role_of u) = true
}.

Section Table.
Variables (Q : problem) (s : state) (m : nat) (role_of : nat -> role) (vs : list nat) (t : table).
Hypothesis Hparameters : parameters_ok Q = true.
Hypothesis Happlies : Applies Q s m role_of vs.
Hypothesis Hadmissible : Admissible Q m (map role_of vs) t.

Definition child (e : entry) : state := overwrite s vs (entry_word e).

Let others := filter (fun v => negb (mem v vs)) (seq 0 (variables Q)).

Lemma all_variables : Permutation (seq 0 (variables Q)) (vs ++ others).
Proof.
  apply NoDup_Permutation; [apply seq_NoDup|apply NoDup_with_the_others|].
  - apply Happlies.
  - apply seq_NoDup.
  - intros v.
    unfold others.
    rewrite in_with_the_others, in_seq.
    pose proof (in_range _ _ _ _ _ Happlies v).
    intuition lia.
Qed.

Lemma state_inside : map s vs = old_word (map role_of vs).
Proof.
  unfold old_word.
  rewrite map_map.
  apply map_ext_in, Happlies.
Qed.

Lemma child_inside e : In e (entries t) -> map (child e) vs = entry_word e.
Proof.
  intros (_ & Hlength & _)%(well_formed _ _ _ _ Hadmissible).
  rewrite map_length in Hlength.
  apply overwrite_inside; [apply Happlies|assumption].
Qed.

Lemma child_outside e : map (child e) others = map s others.
Proof.
  apply map_ext_in.
  intros v [_ Hv]%filter_In.
  apply overwrite_outside.
  now destruct (mem_spec v vs).
Qed.

Lemma value_in_two_parts s' x : length x = variables Q ->
  value Q (word_of Q s') x =
  (value Q (map s' vs) (map (bit x) vs) * value Q (map s' others) (map (bit x) others))%Z.
Proof.
  intros Hx.
  rewrite (input_as_map Q x Hx) at 1.
  unfold word_of.
  rewrite (value_permutation _ _ _ _ _ all_variables), !map_app.
  apply value_app.
  now rewrite !map_length.
Qed.

Lemma price_in_two_parts s' :
  price Q (word_of Q s') = (price Q (map s' vs) * price Q (map s' others))%R.
Proof.
  rewrite <- price_app, <- map_app.
  apply price_permutation, Permutation_map, all_variables.
Qed.

Lemma model_meets_clauses x :
  length x = variables Q -> satisfies (formula Q) x = true -> value Q (word_of Q s) x <> 0%Z ->
  Forall (meets (map role_of vs) (map (bit x) vs)) (seq 0 m).
Proof.
  intros Hx Hmodel Hvalue.
  apply Forall_forall.
  intros clause [_ Hclause]%in_seq.
  destruct (clauses_force _ _ _ _ _ Happlies clause Hclause) as (us & Hforces & Hmembers).
  destruct (Hforces x Hx Hmodel Hvalue) as (u & [Hu Hmember]%Hmembers & Hbit).
  exists (role_of u).
  split; [|assumption].
  rewrite combine_maps, <- Hbit.
  now apply (in_map (fun v => (role_of v, bit x v))).
Qed.

Lemma children_cover_a_model x : length x = variables Q -> satisfies (formula Q) x = true ->
  (scale t * value Q (word_of Q s) x <=
   sum (fun e => coefficient e * value Q (word_of Q (child e)) x) (entries t))%Z.
Proof.
  intros Hx Hmodel.
  destruct (Z.eq_dec (value Q (word_of Q s) x) 0) as [->|Hvalue].
  - rewrite Z.mul_0_r.
    apply sum_nonneg.
    intros e [Hpositive _]%(well_formed _ _ _ _ Hadmissible).
    apply Z.mul_nonneg_nonneg; [lia|now apply value_nonneg].
  - set (outside := value Q (map s others) (map (bit x) others)).
    set (inside := map (bit x) vs).
    rewrite (sum_ext _ (fun e => outside * (coefficient e * value Q (entry_word e) inside)))%Z.
    + rewrite sum_scale, value_in_two_parts, state_inside, Z.mul_assoc, Z.mul_comm by assumption.
      apply Z.mul_le_mono_nonneg_l; [now apply value_nonneg|].
      apply Hadmissible; [now rewrite !map_length|now apply model_meets_clauses].
    + intros e He.
      rewrite value_in_two_parts, child_inside, child_outside by assumption.
      unfold outside, inside.
      ring.
Qed.

Lemma children_cover :
  (scale t * weighted_count Q s <=
   sum (fun e => coefficient e * weighted_count Q (child e)) (entries t))%Z.
Proof.
  unfold weighted_count.
  erewrite (sum_ext _ _ (entries t)) by (intros; symmetry; apply sum_scale).
  rewrite sum_swap, <- sum_scale.
  apply sum_le.
  intros x Hx%in_inputs.
  erewrite sum_ext by (intros; apply Z.mul_shuffle3).
  rewrite sum_scale.
  destruct (is_counted Q x) eqn:Hcounted; cbn [Z.b2z]; [|lia].
  apply andb_prop in Hcounted as [_ Hmodel].
  pose proof (children_cover_a_model x Hx Hmodel).
  lia.
Qed.

Local Open Scope R_scope.

Lemma children_cost_less :
  total (fun e => IZR (coefficient e) * price Q (word_of Q (child e))) (entries t) <=
  IZR (scale t) * price Q (word_of Q s).
Proof.
  set (outside := price Q (map s others)).
  rewrite (total_ext _ (fun e => outside * (IZR (coefficient e) * price Q (entry_word e)))).
  - rewrite total_scale, price_in_two_parts, state_inside, <- Rmult_assoc, Rmult_comm.
    apply Rmult_le_compat_r; [now apply Rlt_le, price_positive|apply Hadmissible].
  - intros e He.
    rewrite price_in_two_parts, child_inside, child_outside by assumption.
    unfold outside.
    ring.
Qed.

Lemma ratio_nonneg s' : 0 <= ratio Q s'.
Proof.
  apply Rmult_le_pos; [|now apply Rlt_le, Rinv_0_lt_compat, price_positive].
  apply IZR_le, sum_nonneg.
  intros x _.
  apply Z.mul_nonneg_nonneg; [now destruct (is_counted Q x)|now apply value_nonneg].
Qed.

Definition share (e : entry) : R := IZR (coefficient e) * price Q (word_of Q (child e)).

Lemma share_positive e : In e (entries t) -> 0 < share e.
Proof.
  intros [Hpositive _]%(well_formed _ _ _ _ Hadmissible).
  apply Rmult_lt_0_compat; [now apply IZR_lt|now apply price_positive].
Qed.

Lemma mean_of_ratios : 0 <= total (fun e => share e * (ratio Q (child e) - ratio Q s)) (entries t).
Proof.
  rewrite (total_ext _ (fun e =>
    IZR (coefficient e * weighted_count Q (child e)) - ratio Q s * share e)).
  - rewrite total_minus, total_scale, <- IZR_sum.
    pose proof (IZR_le _ _ children_cover) as Hcover.
    rewrite mult_IZR, count_by_ratio in Hcover by assumption.
    pose proof (Rmult_le_compat_l _ _ _ (ratio_nonneg s) children_cost_less) as Hcost.
    unfold share.
    lra.
  - intros e _.
    rewrite mult_IZR, count_by_ratio by assumption.
    unfold share.
    ring.
Qed.

Lemma child_fixes_more e v : is_free (child e v) = true -> is_free (s v) = true.
Proof.
  destruct (mem_spec v vs) as [Hin|Hout].
  - now rewrite (classes_agree _ _ _ _ _ Happlies v Hin).
  - unfold child.
    now rewrite overwrite_outside.
Qed.

Lemma child_letters_known e v :
  Valid Q s -> In e (entries t) -> is_known Q (child e v) = true.
Proof.
  intros Hvalid He.
  destruct (mem_spec v vs) as [Hin|Hout].
  - destruct (well_formed _ _ _ _ Hadmissible e He) as (_ & _ & Hknown).
    rewrite <- (child_inside e He), Forall_map, Forall_forall in Hknown.
    auto.
  - unfold child.
    rewrite overwrite_outside by assumption.
    apply Hvalid.
Qed.

Theorem table_lets_ascend : (forall e, In e (entries t) -> Valid Q (child e)) -> Can_ascend Q s.
Proof.
  intros Hvalid.
  destruct (progress _ _ _ _ Hadmissible) as (e & l & He & Hl & Hfixed).
  destruct (Rle_lt_dec (ratio Q s) (ratio Q (child e))) as [Has_bad|Hbetter].
  - exists (child e).
    split; [auto|].
    right.
    split; [assumption|].
    rewrite <- (child_inside e He) in Hl.
    apply in_map_iff in Hl as [v [<- Hv]].
    apply filter_length_strict with (a := v); [apply child_fixes_more| |assumption|].
    + apply in_seq.
      split; [lia|now apply Happlies].
    + now rewrite (classes_agree _ _ _ _ _ Happlies v Hv).
  - destruct (negative_term_is_offset _ _ e mean_of_ratios He) as (worse & Hworse & Hgain).
    + pose proof (share_positive e He).
      nra.
    + exists (child worse).
      split; [auto|].
      left.
      pose proof (share_positive worse Hworse).
      nra.
Qed.

End Table.
