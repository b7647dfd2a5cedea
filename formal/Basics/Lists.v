(** Facts about lists that the standard library lacks. *)
From Coq Require Import List Arith Lia Bool.
Import ListNotations.

Definition mem (v : nat) (l : list nat) : bool := existsb (Nat.eqb v) l.

Lemma mem_In v l : mem v l = true <-> In v l.
Proof.
  unfold mem.
  rewrite existsb_exists.
  split.
  - now intros [u [Hin ->%Nat.eqb_eq]].
  - exists v.
    now rewrite Nat.eqb_refl.
Qed.

Lemma mem_spec v l : reflect (In v l) (mem v l).
Proof.
  apply iff_reflect.
  symmetry.
  apply mem_In.
Qed.

(** Coq's evaluator works out both sides of [&&] and [||], so [forallb] never stops early. *)
Definition all {A} (test : A -> bool) : list A -> bool :=
  fix loop l := match l with [] => true | a :: rest => if test a then loop rest else false end.

Definition any {A} (test : A -> bool) : list A -> bool :=
  fix loop l := match l with [] => false | a :: rest => if test a then true else loop rest end.

Lemma all_spec {A} (test : A -> bool) l : all test l = true <-> forall a, In a l -> test a = true.
Proof. exact (forallb_forall test l). Qed.

Lemma any_spec {A} (test : A -> bool) l : any test l = true <-> exists a, In a l /\ test a = true.
Proof. exact (existsb_exists test l). Qed.

Lemma forallb_false {A} (p : A -> bool) l : forallb p l = false -> exists a, In a l /\ p a = false.
Proof.
  induction l as [|a l IH]; simpl; [discriminate|].
  destruct (p a) eqn:Ha; [|eauto].
  intros (b & Hin & Hb)%IH.
  eauto.
Qed.

Lemma filter_length_mono {A} (p q : A -> bool) l :
  (forall a, p a = true -> q a = true) -> length (filter p l) <= length (filter q l).
Proof.
  intros Himplies.
  induction l as [|a l IH]; simpl; [lia|].
  specialize (Himplies a).
  destruct (p a), (q a); simpl; lia.
Qed.

Lemma filter_length_strict {A} (p q : A -> bool) l a :
  (forall a, p a = true -> q a = true) -> In a l -> p a = false -> q a = true ->
  length (filter p l) < length (filter q l).
Proof.
  intros Himplies [before [after ->]]%in_split Hp Hq.
  rewrite !filter_app, !app_length.
  simpl.
  rewrite Hp, Hq.
  simpl.
  pose proof (filter_length_mono p q before Himplies).
  pose proof (filter_length_mono p q after Himplies).
  lia.
Qed.

Lemma filter_lengths {A} (p : A -> bool) l :
  length (filter p l) + length (filter (fun a => negb (p a)) l) = length l.
Proof. induction l as [|a l IH]; simpl; [|destruct (p a); simpl]; lia. Qed.

Lemma filter_drops_nothing {A} (p : A -> bool) l :
  length l <= length (filter p l) -> filter p l = l.
Proof.
  induction l as [|a l IH]; simpl; [reflexivity|].
  pose proof (filter_lengths p l).
  destruct (p a); simpl; intros Hlength; [rewrite IH; auto|]; lia.
Qed.

Lemma filter_of_map {A B} (p : B -> bool) (f : A -> B) l :
  filter p (map f l) = map f (filter (fun a => p (f a)) l).
Proof. induction l as [|a l IH]; simpl; [|destruct (p (f a)); simpl]; congruence. Qed.

Lemma combine_maps {A B C} (f : A -> B) (g : A -> C) l :
  combine (map f l) (map g l) = map (fun a => (f a, g a)) l.
Proof. induction l; simpl; congruence. Qed.

Lemma combine_repeat_app {A B} (a : A) others (front back : list B) :
  combine (repeat a (length front) ++ others) (front ++ back) =
  map (pair a) front ++ combine others back.
Proof. induction front; simpl; congruence. Qed.

Lemma map_nth_seq {A} (l : list A) default : map (fun i => nth i l default) (seq 0 (length l)) = l.
Proof.
  induction l as [|a l IH]; simpl; [reflexivity|].
  now rewrite <- seq_shift, map_map, IH.
Qed.

Lemma nth_of_map {A B} (f : A -> B) l i a b : i < length l -> nth i (map f l) b = f (nth i l a).
Proof.
  intros Hi.
  rewrite <- (map_nth f).
  apply nth_indep.
  now rewrite map_length.
Qed.

Lemma has_partner {A B} (l : list A) (l' : list B) a :
  length l = length l' -> In a l -> exists b, In (a, b) (combine l l').
Proof.
  revert l'.
  induction l as [|first l IH]; intros [|b l'] Hlength Ha; try easy.
  destruct Ha as [->|Ha]; [exists b; now left|].
  destruct (IH l') as [partner Hpartner]; simpl; eauto.
Qed.

Lemma map_constant {A B} (f : A -> B) b l :
  (forall a, In a l -> f a = b) -> map f l = repeat b (length l).
Proof. induction l; simpl; intros; f_equal; auto. Qed.

Lemma cut_at {A} front back (l : list A) :
  length l = front + back -> length (firstn front l) = front /\ length (skipn front l) = back.
Proof. rewrite firstn_length, skipn_length. lia. Qed.

Lemma NoDup_with_the_others (l l' : list nat) :
  NoDup l -> NoDup l' -> NoDup (l ++ filter (fun v => negb (mem v l)) l').
Proof.
  intros Hl Hl'.
  set (others := filter _ l').
  assert (Hapart : forall v, In v l -> ~ In v others).
  { intros v Hv%mem_In [_ Hother]%filter_In.
    now rewrite Hv in Hother. }
  assert (Hothers : NoDup others) by now apply NoDup_filter.
  clearbody others.
  induction Hl as [|v l Hnew Hl IH]; simpl in *; [assumption|].
  constructor; [rewrite in_app_iff; intros [|]|]; eauto.
  now apply (Hapart v); auto.
Qed.

Lemma in_with_the_others v (l l' : list nat) :
  In v (l ++ filter (fun v => negb (mem v l)) l') <-> In v l \/ In v l'.
Proof. rewrite in_app_iff, filter_In. destruct (mem_spec v l); simpl; tauto. Qed.

(** Every way to put one list of the first kind before one of the second. *)
Definition concatenations {A} (fronts backs : list (list A)) : list (list A) :=
  flat_map (fun front => map (app front) backs) fronts.

Lemma in_concatenations {A} (fronts backs : list (list A)) l :
  In l (concatenations fronts backs) <->
  exists front back, In front fronts /\ In back backs /\ l = front ++ back.
Proof.
  unfold concatenations.
  rewrite in_flat_map.
  split.
  - intros [front [Hfront [back [<- Hback]]%in_map_iff]].
    eauto.
  - intros (front & back & Hfront & Hback & ->).
    eauto using in_map.
Qed.

Lemma flat_map_length_constant {A B} (f : A -> list B) each l :
  (forall a, In a l -> length (f a) = each) -> length (flat_map f l) = length l * each.
Proof. induction l; simpl; intros; rewrite ?app_length; auto. Qed.
