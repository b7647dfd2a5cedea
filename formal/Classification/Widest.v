(** The widest clauses of a kind that reject an input. Every clause of the kind that rejects the
    input is a part of one of them. *)
From Coq Require Import List ZArith Lia Bool.
From Sigma3 Require Import Spec Bounds.Restriction.
From Sigma3 Require Import Basics.Lists Classification.InputSets.
From Sigma3.Classification Require Import Clauses.
Import ListNotations.

(** All ways to take [size] of the literals, or all of them if there are fewer. *)
Fixpoint selections (size : nat) (pool : list literal) {struct pool} : list clause :=
  match size, pool with
  | S smaller, l :: rest =>
      map (cons l) (selections smaller rest) ++
      (if size <=? length rest then selections size rest else [])
  | _, _ => [[]]
  end.

Lemma literal_eq_dec (l l' : literal) : {l = l'} + {l <> l'}.
Proof. decide equality; apply Nat.eq_dec. Qed.

Lemma selections_cover pool : forall size c,
  incl c pool -> length c <= size -> exists s, In s (selections size pool) /\ incl c s.
Proof.
  induction pool as [|l rest IH]; intros size c Hpool Hsize.
  { exists [].
    destruct size; simpl; auto. }
  destruct size as [|smaller].
  { exists [].
    destruct c; simpl in *; [auto using incl_refl|lia]. }
  set (others := remove literal_eq_dec l c).
  assert (Hothers : incl others rest).
  { intros a [[->|Ha]%Hpool Hdiffers]%in_remove; easy. }
  assert (Htaking : forall part, incl others part -> incl part rest -> length part <= smaller ->
    exists s, In s (selections (S smaller) (l :: rest)) /\ incl c s).
  { intros part Hpart Hrest Hshort.
    destruct (IH smaller part Hrest Hshort) as [s [Hs Hinside]].
    exists (l :: s).
    split; [apply in_or_app; auto using in_map|].
    intros a Ha.
    destruct (literal_eq_dec a l); [now left|right].
    now apply Hinside, Hpart, in_in_remove. }
  destruct (in_dec literal_eq_dec l c) as [Hused|Hunused].
  - apply (Htaking others); auto using incl_refl.
    apply (remove_length_lt literal_eq_dec) in Hused.
    unfold others.
    lia.
  - destruct (S smaller <=? length rest) eqn:Henough.
    + unfold others in Hothers.
      rewrite notin_remove in Hothers by assumption.
      destruct (IH _ c Hothers Hsize) as [s [Hs Hinside]].
      exists s.
      cbn [selections].
      rewrite Henough.
      auto using in_or_app.
    + apply Nat.leb_gt in Henough.
      apply (Htaking rest); auto using incl_refl with arith.
Qed.

(** The numbers of negative literals, from [q] to [q + spare], at which one more would cost a
    positive literal or is not to be had. [room] gives the most positive literals for each. *)
Fixpoint corners (room : nat -> nat) (q spare : nat) : list nat :=
  match spare with
  | 0 => [q]
  | S less => (if room q <=? room (S q) then [] else [q]) ++ corners room (S q) less
  end.

Lemma corners_cover room spare : forall q wanted, q <= wanted <= q + spare ->
  exists corner, In corner (corners room q spare) /\ wanted <= corner /\ room wanted <= room corner.
Proof.
  induction spare as [|less IH]; intros q wanted Hrange; simpl.
  { exists wanted.
    lia. }
  destruct (Nat.eq_dec wanted q) as [->|Hlater].
  - destruct (Nat.leb_spec (room q) (room (S q))) as [Hfree|_]; [|exists q; simpl; auto].
    destruct (IH (S q) (S q)) as [corner [Hcorner Hlarger]]; [lia|].
    exists corner.
    split; [exact Hcorner|lia].
  - destruct (IH (S q) wanted) as [corner [Hcorner Hlarger]]; [lia|].
    exists corner.
    auto using in_or_app.
Qed.

(** The numbers of positive and negative literals in the widest clauses that reject an input. *)
Definition shapes (k : kind) (zeros ones : nat) : list (nat * nat) :=
  let room q := Nat.min (Nat.min (positives k) zeros) (width k - q) in
  map (fun q => (room q, q)) (corners room 0 (Nat.min (Nat.min (negatives k) ones) (width k))).

Lemma shapes_cover k zeros ones p q :
  p <= positives k -> p <= zeros -> q <= negatives k -> q <= ones -> p + q <= width k ->
  exists p' q', In (p', q') (shapes k zeros ones) /\ p <= p' /\ q <= q'.
Proof.
  intros Hpositives Hzeros Hnegatives Hones Hwidth.
  set (room := fun q => Nat.min (Nat.min (positives k) zeros) (width k - q)).
  set (most := Nat.min (Nat.min (negatives k) ones) (width k)).
  destruct (corners_cover room most 0 q) as [corner [Hcorner Hlarger]]; [lia|].
  exists (room corner), corner.
  split; [|unfold room in *; lia].
  now apply (in_map (fun q => (room q, q))).
Qed.

Definition false_literals (sign : nat -> literal) (x : input) : list literal :=
  filter (fun l => negb (holds x l)) (map sign (seq 0 (length x))).

Definition is_widest (k : kind) (x : input) (c : clause) : Prop :=
  let all_plus := false_literals Pos x in
  let all_minus := false_literals Neg x in
  exists p q plus minus, In (p, q) (shapes k (length all_plus) (length all_minus)) /\
    In plus (selections p all_plus) /\ In minus (selections q all_minus) /\ c = plus ++ minus.

(** The literals of [c] that are in [pool], each once. *)
Definition part_of (c : clause) (pool : list literal) : clause :=
  nodup literal_eq_dec (filter (fun l => if in_dec literal_eq_dec l pool then true else false) c).

Lemma in_part_of c pool l : In l (part_of c pool) <-> In l c /\ In l pool.
Proof.
  unfold part_of.
  rewrite nodup_In, filter_In.
  now destruct (in_dec _ l pool).
Qed.

Lemma part_of_inside c pool : incl (part_of c pool) pool.
Proof. now intros l Hl%in_part_of. Qed.

Lemma part_of_length c pool (sign : literal -> bool) :
  (forall l, In l pool -> sign l = true) ->
  length (part_of c pool) <= length pool /\ length (part_of c pool) <= length (filter sign c).
Proof.
  intros Hsign.
  split; apply NoDup_incl_length; try apply NoDup_nodup.
  - apply part_of_inside.
  - intros l [Hc Hpool]%in_part_of.
    apply filter_In.
    auto.
Qed.

Lemma in_false_literals sign x l :
  In l (false_literals sign x) <-> exists v, l = sign v /\ v < length x /\ holds x l = false.
Proof.
  unfold false_literals.
  rewrite filter_In, in_map_iff, negb_true_iff.
  split.
  - intros [[v [<- Hv%in_seq]] Hfalse].
    now exists v.
  - intros [v [-> [Hv Hfalse]]].
    split; [exists v|exact Hfalse].
    rewrite in_seq.
    auto with arith.
Qed.

(** A literal on a variable beyond the end has the same value for all inputs of this length. *)
Lemma differing_literal x y l :
  length y = length x -> holds x l = false -> holds y l = true ->
  In l (false_literals Pos x) \/ In l (false_literals Neg x).
Proof.
  intros Hlength Hx Hy.
  rewrite !in_false_literals.
  destruct l as [v|v]; destruct (le_lt_dec (length x) v) as [Hbeyond|Hwithin]; eauto 6.
  all: simpl in Hx, Hy; rewrite nth_overflow in Hx, Hy by lia; discriminate.
Qed.

Lemma widest_cover k f c x :
  has_kind k f -> In c f -> meets c x = false ->
  exists wide, is_widest k x wide /\
    forall y, length y = length x -> meets c y = true -> meets wide y = true.
Proof.
  intros Hkind Hc%Hkind Hrejects.
  rewrite literals_by_sign in Hc.
  set (plus := false_literals Pos x).
  set (minus := false_literals Neg x).
  destruct (part_of_length c plus is_positive) as [Hzeros Hpositives].
  { now intros l [v [-> _]]%in_false_literals. }
  destruct (part_of_length c minus (fun l => negb (is_positive l))) as [Hones Hnegatives].
  { now intros l [v [-> _]]%in_false_literals. }
  destruct (shapes_cover k (length plus) (length minus) (length (part_of c plus))
    (length (part_of c minus))) as (p & q & Hshape & Hp & Hq); [lia..|].
  destruct (selections_cover plus p _ (part_of_inside c plus) Hp) as [s [Hs Hplus]].
  destruct (selections_cover minus q _ (part_of_inside c minus) Hq) as [s' [Hs' Hminus]].
  exists (s ++ s').
  split.
  - now exists p, q, s, s'.
  - intros y Hlength [l [Hl Hy]]%any_spec.
    apply any_spec.
    exists l.
    split; [|exact Hy].
    assert (Hx : holds x l = false).
    { apply not_true_is_false.
      intros Hx.
      apply not_true_iff_false in Hrejects.
      apply Hrejects, any_spec.
      eauto. }
    apply in_or_app.
    destruct (differing_literal x y l Hlength Hx Hy) as [Hpool|Hpool].
    + left.
      now apply Hplus, in_part_of.
    + right.
      now apply Hminus, in_part_of.
Qed.
