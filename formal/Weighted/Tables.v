(** The conditions on a table: cover, cost, progress and honest deaths.

    [Admissible] states the first three plainly, for a table that lists every word. The checker is
    given one word for all its arrangements, and [spelled_out] is the table that this stands for. *)
From Coq Require Import List ZArith Reals Lra Lia Permutation Bool.
From Sigma3 Require Import Spec Basics.Sums Numbers.Surds Numbers.RealSums.
From Sigma3 Require Import Basics.Lists Weighted.Argument Weighted.Words.
From Sigma3 Require Import Weighted.Arrangements Weighted.Cover.
Import ListNotations.

Definition spelled_out (gs : list group) (t : table) : table :=
  let arranged e := map (Entry (coefficient e)) (arrangements gs (entry_word e)) in
  Table (scale t * Z.of_nat (arrangement_count gs)) (flat_map arranged (entries t)).

Lemma in_spelled_out gs t e : In e (entries (spelled_out gs t)) <->
  exists written, In written (entries t) /\ coefficient e = coefficient written /\
                  In (entry_word e) (arrangements gs (entry_word written)).
Proof.
  simpl.
  rewrite in_flat_map.
  split; intros [written [Hin He]]; exists written.
  - apply in_map_iff in He as [w [<- Hw]].
    auto.
  - destruct e as [c w], He as [Hc Hw].
    simpl in *.
    subst c.
    auto using in_map.
Qed.

Section Parameters.
Variable P : parameters.
Hypothesis Hparameters : parameters_ok P = true.

Definition Well_formed (rs : list role) (e : entry) : Prop :=
  (0 < coefficient e)%Z /\ length (entry_word e) = length rs /\
  Forall (fun l => is_known P l = true) (entry_word e).

Definition table_value (t : table) (x : input) : Z :=
  sum (fun e => coefficient e * value P (entry_word e) x)%Z (entries t).
Definition table_price (t : table) : R :=
  total (fun e => IZR (coefficient e) * price P (entry_word e))%R (entries t).

Record Admissible (m : nat) (rs : list role) (t : table) : Prop := {
  well_formed : forall e, In e (entries t) -> Well_formed rs e;
  cover : forall x, length x = length rs -> Forall (meets rs x) (seq 0 m) ->
    (scale t * value P (old_word rs) x <= table_value t x)%Z;
  cost : (table_price t <= IZR (scale t) * price P (old_word rs))%R;
  progress : exists e l, In e (entries t) /\ In l (entry_word e) /\ is_free l = false
}.

(** A variable dies only if it is closed, and each of its clauses has a variable that is fixed. *)
Definition Honest (m : nat) (pairs : list (role * letter)) : Prop :=
  forall r l, In (r, l) pairs -> is_dead P l = true ->
  closed r = true /\ forall clause, clause < m -> member clause r = true ->
  exists r' l', In (r', l') pairs /\ member clause r' = true /\ is_free l' = false.

(** ** The checks *)

Definition entry_ok (rs : list role) (e : entry) : bool :=
  (0 <? coefficient e)%Z && (length (entry_word e) =? length rs) &&
  forallb (is_known P) (entry_word e).

(** A word's price, with a factor [price_unit] for each letter. *)
Fixpoint scaled_product (start : Z) (w : word) : surd :=
  match w with
  | [] => integer start
  | l :: w => times (radicand P) (scaled_price P l) (scaled_product start w)
  end.

Definition affordable (rs : list role) (t : table) : bool :=
  let add e := plus (scaled_product (coefficient e) (entry_word e)) in
  let spent := fold_right add (integer 0) (entries t) in
  at_most (radicand P) spent (scaled_product (scale t) (old_word rs)).

Definition makes_progress (t : table) : bool :=
  existsb (fun e => existsb is_fixed (entry_word e)) (entries t).

Definition table_ok (c : configuration) (t : table) : bool :=
  let rs := roles (groups c) in
  forallb (entry_ok rs) (entries t) && covers P c t && affordable rs t && makes_progress t.

Definition word_is_honest (m : nat) (pairs : list (role * letter)) : bool :=
  let has_a_fixed clause := existsb (fun p => member clause (fst p) && is_fixed (snd p)) pairs in
  let still_wide := filter (fun clause => negb (has_a_fixed clause)) (seq 0 m) in
  let may_die r := closed r && negb (existsb (fun clause => member clause r) still_wide) in
  forallb (fun p => implb (is_dead P (snd p)) (may_die (fst p))) pairs.

Definition deaths_ok (c : configuration) (t : table) : bool :=
  let rs := roles (groups c) in
  forallb (fun e => word_is_honest (clause_count c) (combine rs (entry_word e))) (entries t).

(** ** Their soundness *)

Lemma entries_ok_sound rs es : forallb (entry_ok rs) es = true ->
  forall e, In e es -> Well_formed rs e.
Proof.
  rewrite forallb_forall.
  intros Hall e Hok%Hall.
  unfold entry_ok in Hok.
  rewrite !andb_true_iff, Z.ltb_lt, Nat.eqb_eq, forallb_forall in Hok.
  unfold Well_formed.
  now rewrite Forall_forall.
Qed.

Lemma real_scaled_product start w :
  real (radicand P) (scaled_product start w) =
  (IZR (price_unit P) ^ length w * (IZR start * price P w))%R.
Proof.
  pose proof (price_unit_positive P Hparameters) as Hunit.
  induction w as [|l w IH]; simpl.
  - rewrite real_integer.
    ring.
  - rewrite real_times, IH.
    unfold letter_price.
    field.
    lra.
Qed.

Lemma affordable_sound rs t :
  (forall e, In e (entries t) -> Well_formed rs e) -> affordable rs t = true ->
  (table_price t <= IZR (scale t) * price P (old_word rs))%R.
Proof.
  intros Hformed Hcheck%at_most_sound.
  apply (Rmult_le_reg_l (IZR (price_unit P) ^ length rs)).
  { now apply pow_lt, price_unit_positive. }
  rewrite real_scaled_product in Hcheck.
  unfold old_word at 1 in Hcheck.
  rewrite map_length in Hcheck.
  eapply Rle_trans; [right|exact Hcheck].
  clear Hcheck.
  unfold table_price.
  induction (entries t) as [|e es IH]; simpl in *.
  - rewrite real_integer.
    ring.
  - destruct (Hformed e) as (_ & Hlength & _); [auto|].
    rewrite real_plus, real_scaled_product, Hlength, <- IH by auto.
    ring.
Qed.

Section Spelling_out.
Variables (m : nat) (gs : list group) (t : table).
Hypothesis Hformed : forall e, In e (entries t) -> Well_formed (roles gs) e.

Lemma spelled_out_well_formed e : In e (entries (spelled_out gs t)) -> Well_formed (roles gs) e.
Proof.
  intros (written & (Hpositive & Hlength & Hknown)%Hformed & Hc & Hw)%in_spelled_out.
  apply arrangement_permutes in Hw as [Hletters _]; [|assumption].
  unfold Well_formed.
  now rewrite Hc, Hletters.
Qed.

Lemma spelled_out_covers x : covers P (Configuration m gs) t = true ->
  length x = length (roles gs) -> Forall (meets (roles gs) x) (seq 0 m) ->
  (scale (spelled_out gs t) * value P (old_word (roles gs)) x <=
   table_value (spelled_out gs t) x)%Z.
Proof.
  intros Hcheck Hx Hmeets.
  apply covers_sound with (x := x) in Hcheck; [|apply Hformed|assumption..].
  unfold arranged_value at 1 in Hcheck.
  rewrite (sum_ext _ (fun _ => value P (old_word (roles gs)) x)) in Hcheck
    by now intros w ->%old_word_has_one_arrangement.
  rewrite sum_constant, arrangements_length, Z.mul_assoc in Hcheck by apply map_length.
  unfold table_value.
  simpl.
  rewrite sum_flat_map.
  erewrite sum_ext; [exact Hcheck|].
  intros e _.
  rewrite sum_map.
  apply (sum_scale (coefficient e)).
Qed.

Lemma spelled_out_price :
  table_price (spelled_out gs t) = (INR (arrangement_count gs) * table_price t)%R.
Proof.
  unfold table_price.
  simpl.
  rewrite total_flat_map, <- total_scale.
  apply total_ext.
  intros e (_ & Hlength & _)%Hformed.
  rewrite total_map, <- (arrangements_length gs _ Hlength), <- total_constant.
  apply total_ext.
  intros w [Hletters _]%arrangement_permutes; [|assumption].
  simpl.
  now rewrite (price_permutation P _ _ Hletters).
Qed.

Lemma spelled_out_progress : makes_progress t = true ->
  exists e l, In e (entries (spelled_out gs t)) /\ In l (entry_word e) /\ is_free l = false.
Proof.
  intros [written [Hwritten [l [Hl Hfixed%negb_true_iff]]%existsb_exists]]%existsb_exists.
  destruct (Hformed _ Hwritten) as (_ & Hlength & _).
  assert (Hsome : exists w, In w (arrangements gs (entry_word written))).
  { eexists.
    apply (nth_In (n := 0) _ []).
    rewrite arrangements_length by assumption.
    apply arrangement_count_positive. }
  destruct Hsome as [w Hw].
  exists (Entry (coefficient written) w), l.
  split.
  - apply in_spelled_out.
    eauto.
  - apply arrangement_permutes in Hw as [Hletters _]; [|assumption].
    simpl.
    now rewrite Hletters.
Qed.

End Spelling_out.

Theorem table_ok_sound m gs t :
  table_ok (Configuration m gs) t = true -> Admissible m (roles gs) (spelled_out gs t).
Proof.
  unfold table_ok.
  rewrite !andb_true_iff.
  intros [[[Hentries Hcover] Hcost] Hprogress].
  pose proof (entries_ok_sound _ _ Hentries) as Hformed.
  split.
  - now apply spelled_out_well_formed.
  - intros x.
    now apply spelled_out_covers.
  - rewrite spelled_out_price by assumption.
    simpl.
    rewrite mult_IZR, <- INR_IZR_INZ.
    apply affordable_sound in Hcost; [|assumption].
    apply (Rmult_le_compat_l _ _ _ (pos_INR (arrangement_count gs))) in Hcost.
    simpl in Hcost.
    lra.
  - now apply spelled_out_progress.
Qed.

Lemma word_is_honest_sound m pairs : word_is_honest m pairs = true -> Honest m pairs.
Proof.
  unfold word_is_honest.
  rewrite forallb_forall.
  intros Hall r l Hmay_die%Hall Hdead.
  simpl in Hmay_die.
  rewrite Hdead in Hmay_die.
  apply andb_prop in Hmay_die as [Hclosed Hshort].
  split; [assumption|].
  intros clause Hclause Hmember.
  destruct (existsb (fun p => member clause (fst p) && is_fixed (snd p)) pairs) eqn:Hfixed.
  - apply existsb_exists in Hfixed as [[r' l'] [Hin [Hmember' Hfixed%negb_true_iff]%andb_prop]].
    eauto.
  - apply negb_true_iff, not_true_iff_false in Hshort.
    destruct Hshort.
    apply existsb_exists.
    exists clause.
    rewrite filter_In, in_seq, Hfixed.
    auto with arith.
Qed.

Theorem deaths_ok_sound m gs t e :
  table_ok (Configuration m gs) t = true -> deaths_ok (Configuration m gs) t = true ->
  In e (entries (spelled_out gs t)) -> Honest m (combine (roles gs) (entry_word e)).
Proof.
  unfold table_ok, deaths_ok.
  rewrite !andb_true_iff.
  intros [[[Hentries _] _] _] Hdeaths.
  intros (written & Hwritten & _ & Hw)%in_spelled_out.
  apply arrangement_permutes in Hw as [_ Hpairs]; [|now apply (entries_ok_sound _ _ Hentries)].
  rewrite forallb_forall in Hdeaths.
  apply Hdeaths, word_is_honest_sound in Hwritten.
  unfold Honest.
  now setoid_rewrite Hpairs.
Qed.

End Parameters.
