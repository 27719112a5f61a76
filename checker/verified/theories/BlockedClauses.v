(** Why a cube may rest on blocked clause elimination.

    Change the game: after each round, blocked clauses are removed until none is left. That never
    changes who wins. So if the formula is false, the universal player has a strategy that never
    reaches a position which the existential player wins in the changed game. *)

From Verified Require Import Basics Games Rounds Prefix.

Section Blocking.
  Variables (L : levels) (cs : list clause).

  Notation wins_from := (wins_from (rank L) (owner L)).
  Notation agree := (agree (rank L)).

  Definition clash (c d : clause) (l : lit) : Prop :=
    exists x, In x c /\ In (neg x) d /\ var_of x <> var_of l /\
      rank L (var_of x) <= rank L (var_of l).

  Definition meets (assumed : lit -> Prop) (kept : clause -> Prop) (p : assignment) : Prop :=
    (forall x, assumed x -> value p x = true) /\ forall d, kept d -> satisfies p d.

  (** A blocked clause can be put back: make its literal true when its outer literals are false. *)
  Lemma unblock k a (assumed : lit -> Prop) (kept : clause -> Prop) c l :
    In l c -> owner L (var_of l) = false -> k <= rank L (var_of l) ->
    (forall x, assumed x -> var_of x <> var_of l) ->
    (forall d, kept d -> In (neg l) d -> clash c d l \/ exists x, In x d /\ assumed x) ->
    wins_from k a (meets assumed kept) -> wins_from k a (meets assumed (fun d => kept d \/ d = c)).
  Proof.
    intros Hin Y Late Apart Blocked (s & S & Wins).
    set (needed (p : assignment) := forall x, In x c -> var_of x <> var_of l ->
      rank L (var_of x) <= rank L (var_of l) -> value p x = false).
    eexists. split.
    - apply (repair _ s l needed S); [cbn; now rewrite given_late|].
      intros p q Same N x X Other Le. rewrite <- (N x) by auto. symmetry. apply value_same, Same.
      unfold known. cbn [universal sees rounds].
      destruct (given _ _ k (var_of x)) eqn:G; [|intros u _; rewrite !Nat.ltb_lt; lia].
      apply Nat.ltb_lt. destruct (Nat.eq_dec (rank L (var_of x)) (rank L (var_of l))) as [E|];
        [|lia].
      rewrite given_late, (uniform _ _ _ E) in G; [congruence | lia].
    - intros b [Sat Kept]%Wins. cbn. destruct (decide_spec (needed (s b))) as [N|N]; split.
      + intros x X. unfold make_true. rewrite value_update; auto.
      + intros d [D| ->]; [|exists l; now rewrite value_make_true]. apply satisfies_make_true; auto.
        intro Partner.
        destruct (Blocked d D Partner) as [(x & ? & ? & ? & ?)|(x & ? & ?)]; [|exists x; auto].
        exists (neg x). now rewrite var_of_neg, value_neg, N.
      + assumption.
      + intros d [| ->]; auto. apply NNPP. intro Unsat. apply N. intros x X _ _.
        now apply (unsatisfied _ c).
  Qed.

  Definition played (k : nat) (a : assignment) (x : lit) : Prop :=
    rank L (var_of x) < k /\ value a x = true.

  (** The clauses that are gone after [k] rounds of the play [a]. *)
  Inductive removable (a : assignment) : nat -> clause -> Prop :=
    | earlier k c : removable a k c -> removable a (S k) c
    | blocked k c l : In l c -> owner L (var_of l) = false -> k < rank L (var_of l) ->
        (forall d, In d cs -> In (neg l) d -> ~ clash c d l ->
          ~ (exists x, In x d /\ played (S k) a x) -> removable a (S k) d) ->
        removable a (S k) c.

  Lemma removable_later a j k c : j <= k -> removable a j c -> removable a k c.
  Proof. induction 1; auto using earlier. Qed.

  Lemma removable_reads a b k c : removable a k c -> agree k a b -> removable b k c.
  Proof.
    induction 1 as [k c _ IH|k c l Hin Y Late _ IH]; intro Same.
    - apply earlier, IH. revert Same. apply agree_less. auto.
    - apply (blocked b k c l); auto. intros d ? ? ? N. apply IH; auto. intros (x & ? & ? & ?).
      apply N.
      exists x. repeat split; auto. rewrite <- (value_same a); auto.
  Qed.

  Definition eased (k : nat) (a p : assignment) : Prop :=
    forall c, In c cs -> ~ removable a k c -> satisfies p c.

  Lemma one_is_blocked a k (left : list clause) c : (forall d, In d left -> In d cs /\
    ~ removable a k d) ->
    removable a (S k) c -> In c left ->
    exists c l, In c left /\ In l c /\ owner L (var_of l) = false /\ k < rank L (var_of l) /\
      forall d, In d left -> In (neg l) d -> clash c d l \/ exists x, In x d /\ played (S k) a x.
  Proof.
    intros Left Removable. remember (S k) as j eqn:J.
    induction Removable as [j c R _|j c l Hin Y Late _ IH]; injection J as ->; intro C;
      [now apply Left in C|].
    apply NNPP. intro None. apply None. exists c, l. repeat split; auto. intros d D Partner.
    apply NNPP. intro N. apply None, (IH d); auto; try tauto. now apply Left.
  Qed.

  Lemma easing k a : wins_from (S k) a (eased (S k) a) -> wins_from (S k) a (eased k a).
  Proof.
    intro Wins.
    assert (Any : forall n left, length left < n ->
      (forall d, In d left -> In d cs /\ ~ removable a k d) ->
                  wins_from (S k) a (meets (played (S k) a) (fun d => In d left))).
    { induction n as [|n IH]; intros left Short Left; [lia|].
      destruct (classic (exists c, removable a (S k) c /\ In c left)) as [(c0 & R & C0)|None].
      - destruct (one_is_blocked a k left c0 Left R C0) as
          (c & l & (x & y & ->)%in_split & Hin & Y & Late & Blocked).
        assert (Split : forall d, In d (x ++ c :: y) <-> In d (x ++ y) \/ d = c)
          by (intro; rewrite !in_app_iff; cbn; intuition).
        setoid_rewrite Split in Left. setoid_rewrite Split in Blocked.
        eapply wins_from_weaken;
          [|apply (unblock (S k) a (played (S k) a) (fun d => In d (x ++ y)) c l); auto].
        + intros p _ [? Kept]. split; auto. intros d ?%Split. auto.
        + intros z [? _] E. rewrite E in *. lia.
        + apply IH; auto. rewrite app_length in *. cbn in Short. lia.
      - revert Wins. apply wins_from_weaken. intros p Same Eased. split.
        + intros x []. rewrite <- (value_same a); auto.
        + intros d D. apply Eased; [now apply Left | eauto]. }
    eapply wins_from_weaken;
      [|apply (Any _ (filter (fun c => decide (~ removable a k c)) cs) (le_n _))].
    - intros p _ [_ Kept] c ? ?. apply Kept, filter_In.
      now destruct (decide_spec (~ removable a k c)).
    - intros d [? D]%filter_In. now destruct (decide_spec (~ removable a k d)).
  Qed.

  Definition never_loses (t : assignment -> assignment) : Prop :=
    forall x k, ~ wins_from k (t x) (eased k (t x)).

  Theorem universal_player_never_loses : ~ wins (game_of (Levels L)) (satisfies_all cs) ->
    exists t, strategy (game_of (Levels (dual L))) t /\ never_loses t.
  Proof.
    rewrite game_of_dual, game_of_levels. intro Loses. apply (keeps_the_lead _ _ (uniform L) eased).
    - intros k a b p Same Eased c ? N. apply Eased; auto. contradict N.
      now apply (removable_reads a).
    - exact easing.
    - intros a Wins%wins_from_start. apply Loses. revert Wins. apply wins_weaken.
      intros p Eased c ?. apply Eased; auto. inversion 1.
  Qed.
End Blocking.
