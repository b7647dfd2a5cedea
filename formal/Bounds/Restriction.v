(** Fixing a variable. [restrict i bit f] is f with variable i at [bit], and with the later
    variables moved down by one. It accepts x if f accepts [insert i bit x].
    No clause gains a literal, so the kind is kept. *)
From Coq Require Import List ZArith Lia Bool.
From Sigma3 Require Import Spec Basics.Sums Basics.Inputs.
Import ListNotations.

(** * Inputs *)

Fixpoint insert (i : nat) (bit : bool) (x : input) : input :=
  match i, x with
  | S j, first :: rest => first :: insert j bit rest
  | _, _ => bit :: x
  end.

Lemma length_insert i bit x : length (insert i bit x) = S (length x).
Proof. revert x. induction i as [|i IH]; intros [|first x]; simpl; auto. Qed.

Lemma weight_insert i bit x : weight (insert i bit x) = Nat.b2n bit + weight x.
Proof.
  revert x.
  induction i as [|i IH]; intros [|first x]; try apply weight_cons.
  cbn [insert].
  rewrite !weight_cons, IH.
  lia.
Qed.

(** The number of variable v once variable i is gone. *)
Definition renumber (i v : nat) : nat := if v <? i then v else v - 1.

Lemma nth_insert i bit x v : i <= length x ->
  nth v (insert i bit x) false = if v =? i then bit else nth (renumber i v) x false.
Proof.
  revert x v.
  induction i as [|i IH]; intros x v Hi.
  - destruct v; cbn; now rewrite ?Nat.sub_0_r.
  - destruct x as [|first x]; [easy|].
    destruct v as [|v]; [reflexivity|].
    cbn [insert nth Nat.eqb].
    rewrite IH by now apply le_S_n.
    destruct (Nat.eqb_spec v i) as [_|Hother]; [reflexivity|].
    replace (renumber (S i) (S v)) with (S (renumber i v)); [reflexivity|].
    unfold renumber.
    destruct (Nat.ltb_spec v i), (Nat.ltb_spec (S v) (S i)); lia.
Qed.

Lemma sum_inputs_by_variable n i g : i <= n ->
  sum g (inputs (S n)) =
  (sum (fun x => g (insert i false x)) (inputs n)
   + sum (fun x => g (insert i true x)) (inputs n))%Z.
Proof.
  revert n g.
  induction i as [|i IH]; intros n g Hi; [apply sum_inputs_S|].
  destruct n as [|n]; [easy|].
  rewrite (sum_inputs_S (S n)), 2!(IH n), 2!sum_inputs_S by lia.
  apply Z.add_shuffle1.
Qed.

(** The inputs that [insert] yields are those in which variable i is [bit]. *)
Lemma count_insert n t i bit p : i <= n ->
  count n t (fun x => p (insert i bit x)) =
  count (S n) (Nat.b2n bit + t) (fun x => eqb (nth i x false) bit && p x).
Proof.
  intros Hi.
  rewrite !count_as_sum, (sum_inputs_by_variable n i), <- sum_add by assumption.
  apply sum_ext.
  intros x Hx%in_inputs.
  rewrite !weight_insert, !nth_insert, Nat.eqb_refl by lia.
  destruct bit; cbn; rewrite andb_false_r; cbn; lia.
Qed.

(** * CNFs *)

Definition variable_of (l : literal) : nat := match l with Pos v | Neg v => v end.

Definition renumber_literal (i : nat) (l : literal) : literal :=
  match l with Pos v => Pos (renumber i v) | Neg v => Neg (renumber i v) end.

Definition made_true (i : nat) (bit : bool) (l : literal) : bool :=
  (variable_of l =? i) && eqb (is_positive l) bit.

Definition without_variable (i : nat) (c : clause) : clause :=
  map (renumber_literal i) (filter (fun l => negb (variable_of l =? i)) c).

Definition restrict (i : nat) (bit : bool) (f : cnf) : cnf :=
  map (without_variable i) (filter (fun c => negb (existsb (made_true i bit) c)) f).

Lemma holds_insert i bit x l : i <= length x ->
  holds (insert i bit x) l =
  if variable_of l =? i then eqb (is_positive l) bit else holds x (renumber_literal i l).
Proof.
  intros Hi.
  destruct l as [v|v]; cbn; rewrite nth_insert by assumption.
  all: now destruct (v =? i), bit.
Qed.

Lemma clause_insert i bit x c : i <= length x ->
  existsb (holds (insert i bit x)) c =
  existsb (made_true i bit) c || existsb (holds x) (without_variable i c).
Proof.
  intros Hi.
  unfold without_variable, made_true.
  induction c as [|l c IH]; [reflexivity|].
  cbn [existsb filter].
  rewrite IH, holds_insert by assumption.
  destruct (variable_of l =? i); cbn; [apply orb_assoc|].
  now rewrite !orb_assoc, (orb_comm (holds _ _)).
Qed.

Theorem satisfies_restrict i bit f x : i <= length x ->
  satisfies (restrict i bit f) x = satisfies f (insert i bit x).
Proof.
  intros Hi.
  unfold satisfies, restrict.
  induction f as [|c f IH]; [reflexivity|].
  cbn [forallb filter].
  rewrite clause_insert, <- IH by assumption.
  now destruct (existsb (made_true i bit) c).
Qed.

Lemma literals_by_sign (c : clause) :
  length c = length (filter is_positive c) + length (filter (fun l => negb (is_positive l)) c).
Proof. induction c as [|[v|v] c IH]; simpl; lia. Qed.

Lemma without_variable_no_longer (sign : bool -> bool) i c :
  length (filter (fun l => sign (is_positive l)) (without_variable i c))
  <= length (filter (fun l => sign (is_positive l)) c).
Proof.
  unfold without_variable.
  induction c as [|[v|v] c IH]; simpl; [lia|..].
  all: destruct (v =? i); simpl; destruct (sign _); simpl; lia.
Qed.

Theorem restrict_has_kind k i bit f : has_kind k f -> has_kind k (restrict i bit f).
Proof.
  intros Hkind shorter [c [<- [Hc _]%filter_In]]%in_map_iff.
  specialize (Hkind c Hc).
  rewrite literals_by_sign in Hkind |- *.
  pose proof (without_variable_no_longer (fun sign => sign) i c) as Hpositive.
  pose proof (without_variable_no_longer negb i c) as Hnegative.
  cbv beta in Hpositive.
  change (fun l => is_positive l) with is_positive in Hpositive.
  lia.
Qed.

(** Below, [Nat.b2n bit + t] computes to [t] or [S t] once the bit is known. *)
Theorem restrict_sound n t i bit f : i <= n ->
  sound (S n) (Nat.b2n bit + t) (satisfies f) -> sound n t (satisfies (restrict i bit f)).
Proof.
  intros Hi Hsound x Hx Hmodel.
  rewrite satisfies_restrict in Hmodel by lia.
  apply Hsound in Hmodel.
  - rewrite weight_insert in Hmodel.
    lia.
  - now rewrite length_insert, Hx.
Qed.

Theorem count_restrict n t i bit f : i <= n ->
  count n t (satisfies (restrict i bit f)) =
  count (S n) (Nat.b2n bit + t) (fun x => eqb (nth i x false) bit && satisfies f x).
Proof.
  intros Hi.
  rewrite <- count_insert by assumption.
  apply count_ext.
  intros x Hx _.
  apply satisfies_restrict.
  lia.
Qed.

(** * Circuits *)

Lemma accepts_restrict i bit c x : i <= length x ->
  accepts (map (restrict i bit) c) x = accepts c (insert i bit x).
Proof.
  intros Hi.
  induction c as [|f c IH]; simpl; [reflexivity|].
  now rewrite IH, satisfies_restrict.
Qed.

Theorem restrict_computes n t i bit c : i <= n ->
  computes (S n) (Nat.b2n bit + t) c -> computes n t (map (restrict i bit) c).
Proof.
  intros Hi Hcomputes x Hx.
  rewrite accepts_restrict, (Hcomputes _), weight_insert; rewrite ?length_insert; lia.
Qed.
