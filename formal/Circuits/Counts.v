(** The claims of a count: the least weight of a model, and how many models have it.

    A count may ask that each clause has a false literal too, and may measure the distance from a
    start in place of the weight. Both come down to counting another CNF. The theorems take any CNF
    that [describes] the set in question, so their conclusions speak only of the user's own. *)
From Coq Require Import List ZArith Lia Bool.
From Sigma3 Require Import Spec Circuits.Slices Circuits.Tally.
Import ListNotations.

Definition describes (n : nat) (f : cnf) (p : input -> bool) : Prop :=
  forall x, length x = n -> satisfies f x = p x.

Lemma describes_itself n f : describes n f (satisfies f).
Proof. easy. Qed.

Definition negate (l : literal) : literal := match l with Pos v => Neg v | Neg v => Pos v end.

Lemma holds_negate x l : holds x (negate l) = negb (holds x l).
Proof. destruct l; simpl; auto using negb_involutive_reverse. Qed.

Lemma satisfies_renamed (rename : literal -> literal) (truth : literal -> bool) f x :
  (forall l, holds x (rename l) = truth l) ->
  satisfies (map (map rename) f) x = forallb (existsb truth) f.
Proof.
  intros Hsame.
  induction f as [|c f IHf]; simpl; [reflexivity|].
  rewrite IHf.
  f_equal.
  induction c as [|l c IHc]; simpl; [reflexivity|].
  now rewrite Hsame, IHc.
Qed.

Definition not_all_equal (f : cnf) : cnf := f ++ map (map negate) f.

Lemma describes_not_all_equal n f :
  describes n (not_all_equal f)
    (fun x => satisfies f x && forallb (existsb (fun l => negb (holds x l))) f).
Proof.
  intros x _.
  rewrite <- (satisfies_renamed negate _ f x (holds_negate x)).
  apply forallb_app.
Qed.

(** [start], changed where [flips] is true. Its distance from [start] is the weight of [flips]. *)
Definition flipped (start flips : input) : input :=
  map (fun bits => xorb (fst bits) (snd bits)) (combine start flips).

Lemma length_flipped start flips :
  length flips = length start -> length (flipped start flips) = length start.
Proof.
  intros Hlength.
  unfold flipped.
  rewrite map_length, combine_length.
  lia.
Qed.

Lemma nth_flipped start flips v :
  length flips = length start ->
  nth v (flipped start flips) false = xorb (nth v start false) (nth v flips false).
Proof.
  revert flips v.
  induction start as [|bit start IH]; intros [|flip flips] [|v]; try easy.
  intros [= Hlength].
  exact (IH flips v Hlength).
Qed.

Definition seen_from (start : input) (l : literal) : literal :=
  match l with Pos v | Neg v => if nth v start false then negate l else l end.

Lemma holds_seen_from start flips l :
  length flips = length start -> holds flips (seen_from start l) = holds (flipped start flips) l.
Proof.
  intros Hlength.
  destruct l as [v|v]; simpl; rewrite nth_flipped by assumption.
  all: destruct (nth v start false); simpl; now destruct (nth v flips false).
Qed.

Definition from (start : input) (f : cnf) : cnf := map (map (seen_from start)) f.

Lemma describes_from n start f p :
  (length start =? n) = true -> describes n f p ->
  describes n (from start f) (fun flips => p (flipped start flips)).
Proof.
  intros <-%Nat.eqb_eq Hdescribes flips Hlength.
  rewrite <- Hdescribes by now apply length_flipped.
  apply satisfies_renamed.
  auto using holds_seen_from.
Qed.

Definition tally_is (n t : nat) (f : cnf) (models : Z) : bool :=
  match tally n t f with Some found => (found =? models)%Z | None => false end.

Lemma tally_is_sound n t f p models :
  describes n f p -> tally_is n t f models = true -> tallies n t p models.
Proof.
  intros Hdescribes.
  unfold tally_is.
  destruct (tally n t f) eqn:Htally; [|discriminate].
  intros <-%Z.eqb_eq.
  eauto using tallies_ext, tally_tallies.
Qed.

Definition lightest_are (n tau : nat) (f : cnf) (models : Z) : bool :=
  (0 <? models)%Z && tally_is n tau f models.

Theorem lightest_models n tau f p models :
  describes n f p -> lightest_are n tau f models = true ->
  sound n tau p /\ count n tau p = models.
Proof. intros Hdescribes [_ Htally]%andb_prop. now apply (tally_is_sound n tau f). Qed.

Definition has_no_model (n : nat) (f : cnf) (models : Z) : bool :=
  (0 =? models)%Z && tally_is n (S n) f 0.

Theorem no_model n f p models :
  describes n f p -> has_no_model n f models = true ->
  (forall x, length x = n -> p x = false) /\ (forall t, count n t p = models).
Proof.
  intros Hdescribes [<-%Z.eqb_eq Htally]%andb_prop.
  apply (tally_is_sound _ _ _ p) in Htally as [Hsound _]; [|assumption].
  pose proof (sound_beyond_n n p Hsound) as Hnone.
  auto using count_of_nothing.
Qed.
