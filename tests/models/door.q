// The same verdicts hold for the door in every language.
E<> inside == 2
A[] (inside == 2 imply t <= 1)
A[] not deadlock
AG (inside == 2 imply AF[<=1] inside < 2)
AG EF inside == 0
EG inside == 0
E[inside < 2 U[<=3] inside == 2]
E<> inside == 2 and a - b == 3
forall always (inside == 2 => forall eventually {<= 1} inside == 1)

//@ expect: violated
EF[<3] inside == 2
//@ expect: violated
inside == 0 --> inside == 1
//@ expect: violated
AG (inside == 2 imply AF[<1] inside < 2)

//@ expect: <=2
sup: inside
//@ expect: <=4
sup{inside == 2}: a
//@ expect: <=1
AG (inside == 2 imply AF[<=?] inside < 2)
