process count = 3;
local clock x;
global discrete jobs: 0..2;
global synchronizer start, done;

mode idle (true) { when ?start (true) may x = 0; goto busy; }
mode busy (x <= 3) { when !done (x >= 2) may goto idle; }
mode ready (true) { when ?start (true) may x = 0; goto working; }
mode working (x <= 4) { when !done (x >= 1) may goto ready; }
mode user (true) { when !start (jobs < 2) may jobs++1; when ?done (jobs > 0) may jobs--1; }

initially idle[1] && ready[2] && user[3] && x[1] == 0 && x[2] == 0 && x[3] == 0 && jobs == 0;
check branching simulation 1; 2;
