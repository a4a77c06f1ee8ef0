// The nine properties of specs/t2pc.q, for models/t2pc.cta.

//@ name: Agree always
//@ expect: violated
AG (part1.decision == coor.decision and part2.decision == coor.decision)

//@ name: Agree finally
//@ expect: violated
AF AG (part1.decision == coor.decision and part2.decision == coor.decision)

//@ name: Spec 1
AG not ((coor.decision == 1 or part1.decision == 1 or part2.decision == 1) and \
        (coor.decision == 2 or part1.decision == 2 or part2.decision == 2))

//@ name: Spec 2(a)
AG ((coor.vote == 1 or vote1 == 1 or vote2 == 1) imply AF outcome == 1)

//@ name: Spec 2(b)
//@ expect: violated
AG ((coor.vote == 2 and vote1 == 2 and vote2 == 2) imply AF outcome == 2)

//@ name: Spec 3
AG (requested == 1 imply AF[<=V] (fault == 1 or votes == 2))

//@ name: Spec 4
AG (votes == 2 imply AF[<=DEC] (fault == 1 or (part1.informed == 1 and part2.informed == 1)))

//@ name: Spec 5
AG (announced == 1 imply AF[<=Dp] (fault == 1 or acks == 2))

//@ name: Spec 6
AG ((requested == 1 and coor.x == D and fault == 0) imply \
    (coor.terminated == 1 and part1.terminated == 1 and part2.terminated == 1))
