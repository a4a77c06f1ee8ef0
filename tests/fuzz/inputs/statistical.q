Pr[<=20](<> Door.open and inside == 2)
Pr[#<=9; 30]([] inside < 2)
Pr[t<=4](Door.shut U First.walking) >= 0.5
Pr[<=9](<> First.walking) >= Pr[<=3](<> sqrt(a) * b > 2.5)
E[<=20; 10](max: inside + 0.5 * t)
simulate [<=20; 5] {t, inside} : 2 : Door.open
