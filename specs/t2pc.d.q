// The nine properties of specs/t2pc.q in RED's spelling, for models/t2pc.d.

//@ name: Agree always
//@ expect: violated
forall always (forall i:2..SITES, decision[i] == decision[1])

//@ name: Agree finally
//@ expect: violated
forall eventually forall always (forall i:2..SITES, decision[i] == decision[1])

//@ name: Spec 1
forall always !((exists i:1..SITES, decision[i] == ABORT) && (exists j:1..SITES, decision[j] == COMMIT))

//@ name: Spec 2(a)
forall always ((exists i:1..SITES, vote[i] == NO) => forall eventually outcome == ABORT)

//@ name: Spec 2(b)
//@ expect: violated
forall always ((forall i:1..SITES, vote[i] == YES) => forall eventually outcome == COMMIT)

//@ name: Spec 3
forall always (requested == 1 => forall eventually {<= V} (fault == 1 || votes == N))

//@ name: Spec 4
forall always (votes == N => forall eventually {<= DEC} (fault == 1 || (forall i:2..SITES, informed[i] == 1)))

//@ name: Spec 5
forall always (announced == 1 => forall eventually {<= Dp} (fault == 1 || acks == N))

//@ name: Spec 6
forall always ((requested == 1 && x[1] == D && fault == 0) => (forall i:1..SITES, terminated[i] == 1))
