<nta>
<declaration>clock x, level; double gain = 1.5; int[0, 9] n; broadcast chan ring;</declaration>
<template><name>Tank</name>
<location id="a"><name>idle</name><label kind="invariant">level' == -level / 4</label><label kind="exponentialrate">1 : 2</label></location>
<location id="b"><name>filling</name><label kind="invariant">x &lt;= 3 &amp;&amp; level' == gain</label></location>
<branchpoint id="c"/>
<init ref="a"/>
<transition><source ref="a"/><target ref="b"/><label kind="assignment">x = 0, gain = 1 + random(2)</label></transition>
<transition><source ref="b"/><target ref="c"/><label kind="guard">x &gt;= 1</label><label kind="synchronisation">ring!</label></transition>
<transition><source ref="c"/><target ref="a"/><label kind="probability">3</label></transition>
<transition><source ref="c"/><target ref="a"/><label kind="assignment">n = (n + 1) % 10</label><label kind="probability">n + 1</label></transition>
</template>
<system>system Tank;</system>
<queries>
<query><formula>Pr[&lt;=20](&lt;&gt; level * level &gt; 30)</formula></query>
<query><formula>Pr[#&lt;=9]([] n &lt; 2) &gt;= 0.5</formula></query>
<query><formula>E[&lt;=20; 10](max: level + n)</formula></query>
<query><formula>simulate [&lt;=20; 5] {level, n} : 2 : Tank.filling</formula></query>
</queries>
</nta>
