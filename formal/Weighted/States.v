(** States, their wide clauses, and the two sides of the claim W <= Phi.

    The CNF and the threshold stay as they are. A state gives each variable a letter, so it is
    itself a word. W is the sum of that word's values on the models of weight t, and Phi is a^t
    times its price. The claim is therefore that the ratio of W to the price is at most a^t. *)
From Coq Require Import List ZArith Reals Lra Lia Permutation Bool FinFun.
From Sigma3 Require Import Spec Basics.Sums Basics.Inputs.
From Sigma3 Require Import Basics.Lists Weighted.Argument Weighted.Words.
Import ListNotations.

Definition state := nat -> letter.
Definition bit (x : input) (v : nat) : bool := nth v x false.

(** What is to be bounded, and by which parameters. *)
Record problem := Problem { params :> parameters; formula : cnf; variables : nat; threshold : nat }.

Section Problem.
Variable Q : problem.
Let n := variables Q.
Let k := wide_length Q.

Definition word_of (s : state) : word := map s (seq 0 n).

Definition is_counted (x : input) : bool := (weight x =? threshold Q) && satisfies (formula Q) x.
Definition weighted_count (s : state) : Z :=
  sum (fun x => Z.b2z (is_counted x) * value Q (word_of s) x)%Z (inputs n).
Definition ratio (s : state) : R := IZR (weighted_count s) / price Q (word_of s).
Definition free_count (s : state) : nat := length (filter (fun v => is_free (s v)) (seq 0 n)).

(** In rising order and each once, so two such lists with the same members are equal. *)
Definition positive_variables (c : clause) : list nat :=
  let is_of v l := match l with Pos u => v =? u | Neg _ => false end in
  filter (fun v => existsb (is_of v) c) (seq 0 n).

Definition negatives_are_false (s : state) (c : clause) : Prop :=
  forall v, In (Neg v) c -> v < n /\ s v = One.

(** What is left of some clause is k positive literals, and these are their variables. *)
Record Wide (s : state) (vs : list nat) : Prop := {
  wide_size : length vs = k;
  wide_free : forall v, In v vs -> is_free (s v) = true;
  wide_source : exists c, In c (formula Q) /\ vs = positive_variables c /\ negatives_are_false s c
}.

Record Valid (s : state) : Prop := {
  letters_known : forall v, is_known Q (s v) = true;
  wide_alive : forall vs v, Wide s vs -> In v vs -> is_dead Q (s v) = false
}.

(** Every model that adds to W has one of these variables true. *)
Definition Forces (s : state) (vs : list nat) : Prop :=
  forall x, length x = n -> satisfies (formula Q) x = true -> value Q (word_of s) x <> 0%Z ->
  exists v, In v vs /\ bit x v = true.

(** Some state is worse for the claim, or as bad with fewer free variables. *)
Definition Can_ascend (s : state) : Prop :=
  exists s', Valid s' /\
  ((ratio s < ratio s')%R \/ (ratio s <= ratio s')%R /\ free_count s' < free_count s).

Lemma word_of_length s : length (word_of s) = n.
Proof. unfold word_of. now rewrite map_length, seq_length. Qed.

Lemma count_by_ratio s :
  parameters_ok Q = true -> IZR (weighted_count s) = (ratio s * price Q (word_of s))%R.
Proof.
  intros Hparameters.
  unfold ratio.
  field.
  now apply Rgt_not_eq, price_positive.
Qed.

Lemma in_positive_variables v c : In v (positive_variables c) <-> v < n /\ In (Pos v) c.
Proof.
  unfold positive_variables.
  rewrite filter_In, in_seq, existsb_exists.
  split.
  - intros [Hv [[u|u] [Hin Hsame]]]; [|discriminate].
    apply Nat.eqb_eq in Hsame as ->.
    now split.
  - intros [Hv Hin].
    split; [lia|].
    exists (Pos v).
    now rewrite Nat.eqb_refl.
Qed.

Lemma positive_variables_NoDup c : NoDup (positive_variables c).
Proof. apply NoDup_filter, seq_NoDup. Qed.

Lemma positive_variables_length c : length (positive_variables c) <= length (filter is_positive c).
Proof.
  rewrite <- (map_length Pos).
  apply NoDup_incl_length.
  - apply Injective_map_NoDup; [now intros u v [=]|apply positive_variables_NoDup].
  - intros l [v [<- [_ Hin]%in_positive_variables]]%in_map_iff.
    now apply filter_In.
Qed.

Lemma wide_NoDup s vs : Wide s vs -> NoDup vs.
Proof. intros [_ _ (c & _ & -> & _)]. apply positive_variables_NoDup. Qed.

Lemma wide_in_range s vs v : Wide s vs -> In v vs -> v < n.
Proof. now intros [_ _ (c & _ & -> & _)] [Hv _]%in_positive_variables. Qed.

Lemma wide_by_members s vs us :
  Wide s vs -> Wide s us -> (forall v, mem v vs = mem v us) -> vs = us.
Proof.
  intros [_ _ (c & _ & -> & _)] [_ _ (d & _ & -> & _)] Hsame.
  apply filter_ext_in.
  intros v Hv.
  specialize (Hsame v).
  rewrite eq_iff_eq_true in *.
  rewrite !mem_In in Hsame.
  unfold positive_variables in Hsame.
  rewrite !filter_In in Hsame.
  tauto.
Qed.

Lemma input_as_map x : length x = n -> x = map (bit x) (seq 0 n).
Proof.
  intros <-.
  symmetry.
  apply map_nth_seq.
Qed.

Lemma agrees_with_state s x v : length x = n -> value Q (word_of s) x <> 0%Z -> v < n ->
  letter_value Q (s v) (bit x v) <> 0%Z.
Proof.
  intros Hx Hvalue Hv Hzero.
  apply Hvalue.
  rewrite (input_as_map x Hx).
  unfold word_of.
  destruct (in_split v (seq 0 n)) as [before [after ->]]; [apply in_seq; lia|].
  rewrite <- (value_permutation _ _ _ _ _ (Permutation_middle before after v)).
  simpl.
  now rewrite Hzero.
Qed.

Lemma clause_forces s c :
  In c (formula Q) -> negatives_are_false s c ->
  (forall v, In v (positive_variables c) -> s v <> One) ->
  Forces s (filter (fun v => is_free (s v)) (positive_variables c)).
Proof.
  intros Hc Hnegatives Hpositives x Hx Hmodel Hvalue.
  unfold satisfies in Hmodel.
  rewrite forallb_forall in Hmodel.
  apply Hmodel, existsb_exists in Hc as [[v|v] [Hin Hholds]]; simpl in Hholds.
  - assert (Hv : v < n).
    { destruct (Nat.lt_ge_cases v n); [assumption|].
      rewrite nth_overflow in Hholds; [easy|lia]. }
    assert (Hlisted : In v (positive_variables c)) by now apply in_positive_variables.
    exists v.
    split; [|assumption].
    apply filter_In.
    split; [assumption|].
    apply (agrees_with_state s x v Hx Hvalue) in Hv.
    unfold bit in Hv.
    rewrite Hholds in Hv.
    apply Hpositives in Hlisted.
    now destruct (s v).
  - destruct (Hnegatives v Hin) as [Hv Hone].
    apply (agrees_with_state s x v Hx Hvalue) in Hv.
    unfold bit in Hv.
    rewrite Hone in Hv.
    now destruct (nth v x false).
Qed.

Lemma wide_forces s vs : Wide s vs -> Forces s vs.
Proof.
  intros [_ Hfree (c & Hc & -> & Hnegatives)] x Hx Hmodel Hvalue.
  destruct (clause_forces s c Hc Hnegatives) with (x := x) as [v [[Hv _]%filter_In Hbit]]; eauto.
  intros v Hv%Hfree Hone.
  now rewrite Hone in Hv.
Qed.

(** Deaths need this: to fix variables makes no new wide clause, if no clause is longer than k. *)
Lemma wide_before_fixing s s' vs :
  (forall c, In c (formula Q) -> length c <= k) ->
  (forall v, is_free (s' v) = true -> is_free (s v) = true) -> Wide s' vs -> Wide s vs.
Proof.
  intros Hnarrow Hfixing [Hsize Hfree (c & Hc & -> & _)].
  split; auto.
  exists c.
  split; [assumption|].
  split; [reflexivity|].
  intros v Hin.
  rewrite <- (filter_drops_nothing is_positive c), filter_In in Hin; [easy|].
  pose proof (positive_variables_length c).
  specialize (Hnarrow c Hc).
  lia.
Qed.

End Problem.
