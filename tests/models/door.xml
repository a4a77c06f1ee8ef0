<?xml version="1.0" encoding="utf-8"?>
<nta>
  <declaration>const int OPEN = 5;
int[0, 2] inside;
clock t, a, b;
chan push[2];</declaration>
  <template>
    <name>Door</name>
    <location id="id0" x="0" y="0"><name>shut</name></location>
    <location id="id1" x="200" y="0"><name>open</name><label kind="invariant">t &lt;= OPEN</label></location>
    <init ref="id0"/>
    <transition>
      <source ref="id0"/><target ref="id1"/>
      <label kind="select">i : int[0, 1]</label>
      <label kind="synchronisation">push[i]?</label>
      <label kind="assignment">t = 0</label>
    </transition>
    <transition><source ref="id1"/><target ref="id0"/><label kind="guard">t &gt;= 3</label></transition>
  </template>
  <template>
    <name>User</name>
    <parameter>const int i, clock &amp;x</parameter>
    <location id="id2"><name>away</name></location>
    <location id="id3"><label kind="invariant"><![CDATA[x <= 4]]></label></location>
    <init ref="id2"/>
    <transition>
      <source ref="id2"/><target ref="id3"/>
      <label kind="synchronisation">push[i]!</label>
      <label kind="assignment">x = 0, inside++</label>
    </transition>
    <transition>
      <source ref="id3"/><target ref="id2"/>
      <label kind="guard">x &gt;= 1</label>
      <label kind="assignment">inside--</label>
    </transition>
  </template>
  <system>First = User(0, a);
Second = User(1, b);
system Door, First, Second;</system>
  <queries>
    <query><formula>E&lt;&gt; inside == 2</formula><comment>Both can be inside.</comment></query>
  </queries>
</nta>
