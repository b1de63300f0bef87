<?xml version="1.0" encoding="UTF-8"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <networkStructure>
  <nodes coordinatesType="geographical">
   <node id="Zürich"><coordinates><x>8.54</x><y>47.37</y></coordinates></node>
   <node id="Genève"><coordinates><x>6.14</x><y>46.2</y></coordinates></node>
   <node id="Bern"><coordinates><x>7.45</x><y>46.95</y></coordinates></node>
  </nodes>
  <links>
   <link id="L1"><source>Zürich</source><target>Genève</target>
    <preInstalledModule><capacity>622.0</capacity><cost>0.0</cost></preInstalledModule></link>
   <link id="L2"><source>Genève</source><target>Bern</target>
    <additionalModules><addModule><capacity>155.0</capacity><cost>9.0</cost></addModule></additionalModules></link>
  </links>
 </networkStructure>
 <demands>
  <demand id="D1"><source>Zürich</source><target>Bern</target><demandValue>10.0</demandValue></demand>
  <demand id="D2"><source>Zürich</source><target>Bern</target><demandValue>2.5</demandValue></demand>
 </demands>
</network>
