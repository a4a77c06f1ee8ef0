// The nine properties of timed two-phase commit, from Al-Bataineh, Reynolds, French and Woodings (arXiv 1201.3416).
// The expected verdicts are those of models/t2pc.xta with its default faults; docs/t2pc.md explains them.

// All sites always hold the same decision.
//@ name: Agree always
//@ expect: violated
AG (forall (i : part_t) decision[i] == decision[0])

// From some time on, all sites hold the same decision.
//@ name: Agree finally
//@ expect: violated
AF AG (forall (i : part_t) decision[i] == decision[0])

// Atomicity: no site has aborted while another has committed.
//@ name: Spec 1
//@ expect: satisfied
AG not ((exists (i : site_t) decision[i] == ABORT) and (exists (j : site_t) decision[j] == COMMIT))

// Validity: one vote of no leads to abort.
//@ name: Spec 2(a)
//@ expect: satisfied
AG ((exists (i : site_t) vote[i] == NO) imply AF outcome == ABORT)

// Validity: votes of yes from every site lead to commit.
//@ name: Spec 2(b)
//@ expect: violated
AG ((forall (i : site_t) vote[i] == YES) imply AF outcome == COMMIT)

// Without a fault, all votes arrive within V of the request.
//@ name: Spec 3
//@ expect: satisfied
AG (request_sent imply AF[<=V] (fault or (forall (i : part_t) vote_received[i])))

// Without a fault, all participants have the decision within DEC of the last vote.
//@ name: Spec 4
//@ expect: satisfied
AG ((forall (i : part_t) vote_received[i]) imply AF[<=DEC] (fault or (forall (i : part_t) decision_received[i])))

// Without a fault, all completion messages arrive within Dp of the decision.
//@ name: Spec 5
//@ expect: satisfied
AG (decision_sent imply AF[<=Dp] (fault or (forall (i : part_t) ack[i])))

// Without a fault, every site has terminated D after the request.
//@ name: Spec 6
//@ expect: satisfied
AG ((request_sent and coor.x == D and not fault) imply (forall (i : site_t) terminated[i]))
