(** A bound holds for all smaller slices too. A CNF loses no model if it gains an unused variable,
    or a variable with a unit clause. So the kind must allow a positive unit clause. *)
From Coq Require Import List ZArith Lia Bool.
From Sigma3 Require Import Spec Basics.Inputs Basics.Claims Bounds.Restriction Bounds.Slices.
Import ListNotations.

Definition allows_units (k : kind) : bool := (1 <=? width k) && (1 <=? positives k).

Definition moved_up (l : literal) : literal :=
  match l with Pos v => Pos (S v) | Neg v => Neg (S v) end.

(** The new variable comes first. If [forced], it has to be 1. *)
Definition padded (forced : bool) (f : cnf) : cnf :=
  (if forced then [[Pos 0]] else []) ++ map (map moved_up) f.

Lemma satisfies_moved_up f bit x : satisfies (map (map moved_up) f) (bit :: x) = satisfies f x.
Proof.
  induction f as [|c f IH]; simpl; [reflexivity|].
  f_equal; [|exact IH].
  induction c as [|[v|v] c IHc]; simpl; now rewrite ?IHc.
Qed.

Lemma satisfies_padded forced f bit x :
  satisfies (padded forced f) (bit :: x) = implb forced bit && satisfies f x.
Proof. rewrite <- (satisfies_moved_up f bit x). now destruct forced, bit. Qed.

Lemma signs_moved_up (sign : bool -> bool) c :
  length (filter (fun l => sign (is_positive l)) (map moved_up c))
  = length (filter (fun l => sign (is_positive l)) c).
Proof. induction c as [|[v|v] c IH]; simpl; [reflexivity|..]; destruct (sign _); simpl; auto. Qed.

Lemma padded_has_kind k forced f :
  allows_units k = true -> has_kind k f -> has_kind k (padded forced f).
Proof.
  intros [Hwidth%Nat.leb_le Hpositives%Nat.leb_le]%andb_prop Hkind c [Hunit|Hmoved]%in_app_or.
  - destruct forced; [|easy].
    destruct Hunit as [<-|[]].
    simpl.
    lia.
  - apply in_map_iff in Hmoved as [original [<- Horiginal]].
    rewrite map_length, (signs_moved_up (fun sign => sign)), (signs_moved_up negb).
    now apply Hkind.
Qed.

Lemma padded_sound n t forced f :
  sound n t (satisfies f) -> sound (S n) (Nat.b2n forced + t) (satisfies (padded forced f)).
Proof.
  intros Hsound [|bit x] [= Hx].
  rewrite satisfies_padded, weight_cons.
  intros [Hbit Hmodel]%andb_prop.
  apply Nat.add_le_mono; [|now apply Hsound].
  destruct forced, bit; simpl; auto; discriminate.
Qed.

Lemma padded_count n t forced f :
  (count n t (satisfies f) <= count (S n) (Nat.b2n forced + t) (satisfies (padded forced f)))%Z.
Proof.
  rewrite (count_ext n t _ (fun x => satisfies (padded forced f) (insert 0 forced x))).
  - rewrite count_insert by lia.
    apply count_le.
    now intros x _ _ [_ Hmodel]%andb_prop.
  - intros x _ _.
    cbn [insert].
    rewrite satisfies_padded.
    now destruct forced.
Qed.

Theorem by_padding k m s n t most : allows_units k = true -> fits_in m s n t = true ->
  count_at_most k n t most -> count_at_most k m s most.
Proof.
  intros Hunits.
  revert n t.
  apply (slice_induction (fun n t => count_at_most k n t most -> count_at_most k m s most)).
  { easy. }
  intros n t forced _ IH Hmost.
  apply IH.
  intros f Hkind Hsound.
  rewrite (padded_count n t forced).
  apply Hmost; auto using padded_has_kind, padded_sound.
Qed.
