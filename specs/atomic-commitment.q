//@ name: Decides in time
AG (Transaction.open imply AF[<=DECIDE_BY] Transaction.decided)

//@ name: The decision stands
AG (Transaction.decided imply AG Transaction.decided)

//@ name: Can decide
E<> Transaction.decided

//@ name: Must start
//@ expect: violated
A<> Transaction.open
