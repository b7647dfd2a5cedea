(** A case is a list of candidates for the models of weight t. It is closed if the listing has
    every eligible CNF whose models are among them. Each step of a refutation has its rule here. *)
From Coq Require Import List ZArith Lia Bool.
From Sigma3 Require Import Spec.
From Sigma3 Require Import Basics.Lists Classification.InputSets.
From Sigma3.Classification Require Import Permutations Clauses Widest Degrees Copies Listings.
Import ListNotations.

Section Cases.
  Variables (k : kind) (n t : nat) (l : listing).

  (** Every sound CNF that the listing speaks of has an eligible copy. *)
  Record eligible (f : cnf) : Prop := {
    eligible_kind : has_kind k f;
    eligible_sound : sound n t (satisfies f);
    eligible_large : (least l <= count n t (satisfies f))%Z;
    eligible_leads : first_leads n t f }.

  Definition closed (candidates : list input) : Prop :=
    forall f, eligible f -> models_among n t f candidates -> listed n t l f.

  Definition barred (candidates : list input) (c : clause) : Prop :=
    closed (filter (meets c) candidates).

  Lemma closed_fewer candidates fewer : incl fewer candidates -> closed candidates -> closed fewer.
  Proof.
    intros Hfewer Hclosed f Hf Hamong.
    apply (Hclosed f Hf).
    intros x Hn Ht Hx.
    auto.
  Qed.

  Lemma barred_fewer candidates fewer c :
    incl fewer candidates -> barred candidates c -> barred fewer c.
  Proof.
    intros Hfewer.
    apply closed_fewer.
    intros x [Hx Hmeets]%filter_In.
    apply filter_In.
    auto.
  Qed.

  Lemma barred_narrower candidates c narrower :
    incl narrower c -> barred candidates c -> barred candidates narrower.
  Proof.
    intros Hnarrower.
    apply closed_fewer.
    intros x [Hx Hmeets]%filter_In.
    apply filter_In.
    eauto using meets_wider.
  Qed.

  Lemma closed_by_barred_clause candidates c :
    barred candidates c -> all (meets c) candidates = true -> closed candidates.
  Proof.
    rewrite all_spec.
    intros Hbarred Hall.
    revert Hbarred.
    apply closed_fewer.
    intros x Hx.
    apply filter_In.
    auto.
  Qed.

  Lemma closed_by_degrees candidates :
    (capped_sum (degrees n candidates) < Z.of_nat t * least l)%Z -> closed candidates.
  Proof.
    intros Hshort f [_ _ Hlarge Hleads] Hamong.
    pose proof (capped_sum_bound n t f candidates Hleads Hamong) as Hbound.
    apply (Z.mul_le_mono_nonneg_l _ _ (Z.of_nat t)) in Hlarge; lia.
  Qed.

  Lemma closed_by_family candidates family p :
    In family (families l) -> permutes n p -> incl (map (permuted p) candidates) family ->
    closed candidates.
  Proof.
    intros Hfamily Hp Hinside f _ Hamong.
    exists family, p.
    auto 6 using in_map.
  Qed.

  (** Some clause of the CNF rejects the light input, and every model meets that clause. *)
  Lemma closed_by_light_input candidates x :
    length x = n -> weight x < t ->
    (forall wide, is_widest k x wide -> barred candidates wide) -> closed candidates.
  Proof.
    intros Hn Hlight Hbarred f Hf Hamong.
    pose proof Hf as [Hkind Hsound _ _].
    destruct (light_input_is_rejected n t f x Hsound Hn Hlight) as [c [Hc Hrejects]].
    destruct (widest_cover k f c x Hkind Hc Hrejects) as [wide [Hwide Hwider]].
    apply (Hbarred wide Hwide f Hf).
    intros y Hlength Ht Hy.
    apply filter_In.
    split; [auto|].
    apply Hwider; [congruence|].
    now apply (satisfies_meets f).
  Qed.

  Lemma eligible_copy p f copy :
    nth 0 p 0 = 0 -> is_copy n p f copy -> has_kind k copy -> eligible f -> eligible copy.
  Proof.
    intros Hfirst Hcopy Hkind [_ Hsound Hlarge Hleads].
    split.
    - exact Hkind.
    - now apply (copy_sound Hcopy).
    - now rewrite (copy_count Hcopy).
    - apply (copy_first_leads Hcopy).
      now rewrite Hfirst.
  Qed.

  Lemma closed_by_permuting p candidates images :
    permutes n p -> nth 0 p 0 = 0 ->
    (forall x, length x = n -> In x candidates -> In (permuted p x) images) ->
    closed images -> closed candidates.
  Proof.
    intros Hp Hfirst Hinto Hclosed f Hf Hamong.
    destruct (copy_exists k n p f Hp (eligible_kind f Hf)) as [copy [Hkind Hcopy]].
    apply (listed_by_copy t l Hcopy), Hclosed.
    - now apply (eligible_copy p f).
    - apply (copy_among Hcopy).
      auto.
  Qed.

  Definition symmetry_of (candidates : list input) (p : permutation) : Prop :=
    permutes n p /\ nth 0 p 0 = 0 /\ incl (map (permuted p) candidates) candidates.

  Lemma barred_by_symmetry candidates p c :
    symmetry_of candidates p -> barred candidates c -> barred candidates (renamed p c).
  Proof.
    intros (Hp & Hfirst & Hkeeps).
    apply (closed_by_permuting p _ _ Hp Hfirst).
    intros x Hn [Hx Hmeets]%filter_In.
    apply filter_In.
    rewrite <- (meets_renamed n); auto using in_map.
  Qed.
End Cases.
