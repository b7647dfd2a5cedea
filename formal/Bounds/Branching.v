(** One more variable at 1 multiplies a bound by the most positive literals of a clause.

    The input of all 0s is too light, so it falsifies a clause. That clause has only positive
    literals, and each model has one of them at 1. *)
From Coq Require Import List ZArith Lia Bool.
From Sigma3 Require Import Spec Basics.Sums Basics.Inputs Basics.Claims.
From Sigma3 Require Import Bounds.Restriction Bounds.Slices.
Import ListNotations.

Lemma bound_nonneg k n t most : count_at_most k n t most -> (0 <= most)%Z.
Proof.
  intros Hmost.
  rewrite <- (Hmost [[]]).
  - apply count_nonneg.
  - intros c [<-|[]].
    simpl.
    lia.
  - easy.
Qed.

Lemma weight_of_zeros n : weight (repeat false n) = 0.
Proof. now induction n. Qed.

Lemma falsified_by_zeros n c :
  existsb (holds (repeat false n)) c = false -> filter is_positive c = c.
Proof.
  induction c as [|[v|v] c IH]; simpl; rewrite ?nth_repeat; [reflexivity| |discriminate].
  intros Hfalse.
  now rewrite IH.
Qed.

Lemma has_a_positive_clause n t f :
  sound n (S t) (satisfies f) -> exists c, In c f /\ filter is_positive c = c.
Proof.
  intros Hsound.
  specialize (Hsound (repeat false n) (repeat_length _ _)).
  rewrite weight_of_zeros in Hsound.
  induction f as [|c f IH]; simpl in Hsound; [now specialize (Hsound eq_refl)|].
  destruct (existsb _ c) eqn:Hc.
  - destruct (IH Hsound) as [later [Hin Hpositive]].
    exists later.
    simpl.
    auto.
  - exists c.
    split; [now left|].
    now apply (falsified_by_zeros n).
Qed.

Lemma models_with_a_variable_at_one k n t most f v :
  count_at_most k n t most -> has_kind k f -> sound (S n) (S t) (satisfies f) ->
  (count (S n) (S t) (fun x => nth v x false && satisfies f x) <= most)%Z.
Proof.
  intros Hmost Hkind Hsound.
  destruct (Nat.le_gt_cases v n) as [Hinside|Hbeyond].
  - rewrite <- (Hmost (restrict v true f)); auto using restrict_has_kind, restrict_sound.
    rewrite count_restrict by assumption.
    apply count_le.
    intros x _ _.
    now destruct (nth v x false).
  - rewrite (count_ext _ _ _ (fun _ => false)), count_none; [now apply (bound_nonneg k n t)|].
    intros x Hx _.
    now rewrite nth_overflow by lia.
Qed.

Lemma branching_once k n t most :
  count_at_most k n t most -> count_at_most k (S n) (S t) (Z.of_nat (positives k) * most).
Proof.
  intros Hmost f Hkind Hsound.
  destruct (has_a_positive_clause _ _ _ Hsound) as [c [Hc Hpositive]].
  rewrite (union_bound _ _ _ (fun l x => holds x l && satisfies f x) (filter is_positive c)).
  - rewrite (sum_at_most _ _ most).
    + apply Z.mul_le_mono_nonneg_r; [now apply (bound_nonneg k n t)|].
      now apply inj_le, Hkind.
    + intros [v|v] [_ Hsign]%filter_In; [|discriminate].
      now apply (models_with_a_variable_at_one k).
  - intros x _ _ Hmodel.
    rewrite Hpositive, Hmodel.
    apply (proj1 (forallb_forall _ _) Hmodel), existsb_exists in Hc as [l [Hl Hholds]].
    apply existsb_exists.
    exists l.
    now rewrite Hholds.
Qed.

Theorem by_branching k n t most times : count_at_most k n t most ->
  count_at_most k (times + n) (times + t) (Z.of_nat (positives k) ^ Z.of_nat times * most).
Proof.
  intros Hmost.
  induction times as [|times IH].
  - now rewrite Z.mul_1_l.
  - rewrite Nat2Z.inj_succ, Z.pow_succ_r, <- Z.mul_assoc by lia.
    now apply branching_once.
Qed.
