#define OPEN 5
process count = 3;
global clock t, a, b;
global discrete inside: 0..2;
global synchronizer push;

mode shut (true) { when ?push (true) may t = 0; goto open; }
mode open (t <= OPEN) { when (t >= 3) may goto shut; }
mode away1 (true) { when !push (true) may a = 0; inside++1; goto walking1; }
mode walking1 (a <= 4) { when (a >= 1) may inside--1; goto away1; }
mode away2 (true) { when !push (true) may b = 0; inside++1; goto walking2; }
mode walking2 (b <= 4) { when (b >= 1) may inside--1; goto away2; }

initially shut[1] && away1@(2) && away2[3] && t == 0 && a == 0 && b == 0 && inside == 0;
goal inside == 2;
