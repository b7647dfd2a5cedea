(** A variable's degree is the number of models of weight t in which it is 1. Two sums of degrees
    limit the count, and a list that has all those models limits each degree. *)
From Coq Require Import List ZArith Lia Bool.
From Sigma3 Require Import Spec Basics.Sums Basics.Inputs.
From Sigma3 Require Import Basics.Lists Classification.InputSets.
From Sigma3.Classification Require Import Clauses.
Import ListNotations.

Definition degree (n t : nat) (f : cnf) (v : nat) : Z :=
  count n t (fun x => nth v x false && satisfies f x).

Definition models_among (n t : nat) (f : cnf) (candidates : list input) : Prop :=
  forall x, length x = n -> weight x = t -> satisfies f x = true -> In x candidates.

Definition first_leads (n t : nat) (f : cnf) : Prop :=
  forall v, v < n -> (degree n t f v <= degree n t f 0)%Z.

Lemma weight_as_sum x :
  Z.of_nat (weight x) = sum (fun v => Z.b2z (nth v x false)) (seq 0 (length x)).
Proof.
  unfold weight.
  rewrite length_filter_as_sum, <- (map_nth_seq x false) at 1.
  apply sum_map.
Qed.

Lemma sum_of_degrees n t f :
  sum (degree n t f) (seq 0 n) = (Z.of_nat t * count n t (satisfies f))%Z.
Proof.
  unfold degree.
  erewrite sum_ext by (intros; apply count_as_sum).
  rewrite sum_swap, count_as_sum, <- sum_scale.
  apply sum_ext.
  intros x <-%in_inputs.
  destruct (Nat.eqb_spec (weight x) t) as [<-|_]; [|cbn; rewrite sum_constant; lia].
  rewrite Z.mul_comm, weight_as_sum, <- sum_scale.
  apply sum_ext.
  intros v _.
  now destruct (nth v x false), (satisfies f x).
Qed.

Lemma lead_by_the_sum n t f : first_leads n t f ->
  (Z.of_nat t * count n t (satisfies f) <= Z.of_nat n * degree n t f 0)%Z.
Proof.
  intros Hleads.
  rewrite <- sum_of_degrees, (sum_le _ (fun _ => degree n t f 0)).
  - now rewrite sum_constant, seq_length.
  - intros v Hv%in_seq.
    now apply Hleads.
Qed.

Lemma first_leads_all n t f v : first_leads n t f -> (degree n t f v <= degree n t f 0)%Z.
Proof.
  intros Hleads.
  destruct (le_lt_dec n v) as [Hbeyond|Hwithin]; [|auto].
  apply count_le.
  intros x Hn _.
  now rewrite nth_overflow by lia.
Qed.

Lemma count_or n t p q : (count n t (fun x => p x || q x) <= count n t p + count n t q)%Z.
Proof.
  rewrite !count_as_sum, <- sum_add.
  apply sum_le.
  intros x _.
  now destruct (weight x =? t), (p x), (q x).
Qed.

Lemma count_meeting_positives n t f c :
  first_leads n t f -> meets c (repeat false n) = false ->
  (count n t (fun x => meets c x && satisfies f x) <=
   Z.of_nat (length (filter is_positive c)) * degree n t f 0)%Z.
Proof.
  intros Hleads.
  unfold meets at 1.
  induction c as [|[v|v] c IH]; cbn [any holds].
  - intros _.
    cbn [meets any andb].
    now rewrite count_none.
  - rewrite nth_repeat.
    intros Hrest%IH.
    cbn [filter is_positive length].
    rewrite (count_ext _ _ _ _ (fun x _ _ => andb_orb_distrib_l (nth v x false) (meets c x) _)).
    rewrite count_or.
    pose proof (first_leads_all n t f v Hleads) as Hv.
    unfold degree at 1 in Hv.
    lia.
  - now rewrite nth_repeat.
Qed.

(** Every model meets the clause that rejects all 0s, which has only positive literals. *)
Lemma lead_by_a_clause k n t f :
  has_kind k f -> sound n (S t) (satisfies f) -> first_leads n (S t) f ->
  (count n (S t) (satisfies f) <= Z.of_nat (positives k) * degree n (S t) f 0)%Z.
Proof.
  intros Hkind Hsound Hleads.
  destruct (light_input_is_rejected n (S t) f (repeat false n) Hsound) as [c [Hc Hrejects]].
  { apply repeat_length. }
  { clear.
    induction n; [apply Nat.lt_0_succ|assumption]. }
  rewrite (count_le _ _ _ (fun x => meets c x && satisfies f x)).
  - rewrite count_meeting_positives by assumption.
    apply Z.mul_le_mono_nonneg_r; [apply count_nonneg|].
    now apply inj_le, Hkind.
  - intros x _ _ Hx.
    now rewrite (satisfies_meets f x c), Hx.
Qed.

Definition degree_among (candidates : list input) (v : nat) : Z :=
  Z.of_nat (length (filter (fun x => nth v x false) candidates)).

Lemma degree_le_degree_among n t f candidates v :
  models_among n t f candidates -> (degree n t f v <= degree_among candidates v)%Z.
Proof.
  intros Hamong.
  apply count_le_length.
  intros x Hn Ht [Hv Hx]%andb_prop.
  apply filter_In.
  auto.
Qed.

(** All the degrees among the candidates at once, which reads each candidate only once. *)
Fixpoint tally (x : input) (totals : list nat) : list nat :=
  match x, totals with
  | bit :: x, total :: totals => (if bit then S total else total) :: tally x totals
  | _, _ => totals
  end.
Definition tallies (n : nat) : list input -> list nat := fold_right tally (repeat 0 n).
Definition degrees (n : nat) (candidates : list input) : list Z :=
  map Z.of_nat (tallies n candidates).

Lemma tally_length x : forall totals, length (tally x totals) = length totals.
Proof. induction x; intros [|total totals]; simpl; auto. Qed.

Lemma tally_nth x : forall totals v, v < length totals ->
  nth v (tally x totals) 0 = Nat.b2n (nth v x false) + nth v totals 0.
Proof.
  induction x as [|[] x IH]; intros [|total totals] [|v] Hv; simpl in *; auto with arith; lia.
Qed.

Lemma tallies_length n candidates : length (tallies n candidates) = n.
Proof. induction candidates; simpl; [apply repeat_length|now rewrite tally_length]. Qed.

Lemma degrees_spec n candidates : degrees n candidates = map (degree_among candidates) (seq 0 n).
Proof.
  unfold degrees.
  rewrite <- (map_nth_seq (tallies n candidates) 0), map_map, tallies_length.
  apply map_ext_in.
  intros v Hv%in_seq.
  apply (f_equal Z.of_nat).
  induction candidates as [|x rest IH]; simpl.
  - apply nth_repeat.
  - rewrite tally_nth, IH by now rewrite tallies_length.
    now destruct (nth v x false).
Qed.

(** The sum of some degrees, each capped at that of the first variable. *)
Definition capped_sum (totals : list Z) : Z := sum (Z.min (hd 0%Z totals)) totals.

Lemma capped_sum_bound n t f candidates :
  first_leads n t f -> models_among n t f candidates ->
  (Z.of_nat t * count n t (satisfies f) <= capped_sum (degrees n candidates))%Z.
Proof.
  intros Hleads Hamong.
  unfold capped_sum.
  rewrite degrees_spec, sum_map, <- sum_of_degrees.
  apply sum_le.
  intros v Hv%in_seq.
  apply Z.min_glb.
  - rewrite (Hleads v) by lia.
    destruct n; [lia|].
    now apply degree_le_degree_among.
  - now apply degree_le_degree_among.
Qed.
