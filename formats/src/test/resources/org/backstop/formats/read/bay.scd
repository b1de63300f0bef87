<?xml version="1.0" encoding="UTF-8"?>
<SCL xmlns="http://www.iec.ch/61850/2003/SCL">
  <Communication>
    <SubNetwork name="Station">
      <ConnectedAP iedName="Breaker"><Address><P type="IP">10.1.0.2</P></Address></ConnectedAP>
    </SubNetwork>
    <SubNetwork name="Process">
      <ConnectedAP iedName="Relay">
        <Address><P type="IP">010.002.000.001</P></Address>
        <GSE ldInst="P" cbName="Trip">
          <Address><P type="MAC-Address">01-0C-CD-01-00-0A</P><P type="VLAN-ID">01A</P></Address>
        </GSE>
        <GSE ldInst="P" cbName="Start">
          <Address><P type="MAC-Address">01-0C-CD-01-00-0A</P><P type="VLAN-ID">01A</P></Address>
        </GSE>
        <GSE ldInst="P" cbName="Idle"><Address><P type="MAC-Address">01-0C-CD-01-00-0B</P></Address></GSE>
        <GSE ldInst="P" cbName="Gone"><Address><P type="MAC-Address">01-0C-CD-01-00-0C</P></Address></GSE>
      </ConnectedAP>
      <ConnectedAP iedName="Breaker"><Address><P type="IP">10.2.0.2</P></Address></ConnectedAP>
      <ConnectedAP iedName="Zähler">
        <SMV ldInst="M" cbName="Samples"><Address><P type="MAC-Address">01-0C-CD-01-00-0A</P></Address></SMV>
      </ConnectedAP>
    </SubNetwork>
  </Communication>
  <IED name="Relay">
    <LDevice inst="P">
      <LN0>
        <DataSet name="Trips"><FCDA ldInst="P" lnClass="PTRC" lnInst="1" doName="Tr" daName="general"/></DataSet>
        <DataSet name="Starts"><FCDA ldInst="P" prefix="" lnClass="PTOC" lnInst="1" doName="Str"/></DataSet>
        <Inputs>
          <ExtRef iedName="Zähler" ldInst="M" lnClass="TCTR" lnInst="1" doName="Amp" srcCBName="Renamed"/>
          <ExtRef intAddr="spare"/>
        </Inputs>
        <GSEControl name="Trip" datSet="Trips"><IEDName>Breaker</IEDName><IEDName>Removed</IEDName></GSEControl>
        <GSEControl name="Start" datSet="Starts"/>
        <GSEControl name="Idle"/>
        <GSEControl name="Draft"/>
      </LN0>
    </LDevice>
  </IED>
  <IED name="Breaker">
    <Private><ExtRef iedName="Relay" srcLDInst="P" srcCBName="Idle"/></Private>
    <Inputs>
      <ExtRef iedName="Relay" srcLDInst="P" srcCBName="Trip"/>
      <ExtRef iedName="Zähler" ldInst="M" lnClass="TCTR" lnInst="1" doName="Amp" serviceType="Report"/>
      <ExtRef iedName="Zähler" ldInst="M" lnClass="TCTR" lnInst="1" doName="Ampere"/>
    </Inputs>
  </IED>
  <IED name="Zähler">
    <LDevice inst="M">
      <LN0>
        <DataSet name="Amps"><FCDA ldInst="M" lnClass="TCTR" lnInst="1" doName="Amp" daName="instMag.i"/></DataSet>
        <Inputs><ExtRef iedName="Relay" ldInst="P" lnClass="PTOC" lnInst="1" doName="Str" daName="general"/></Inputs>
        <SampledValueControl name="Samples" datSet="Amps"/>
      </LN0>
    </LDevice>
  </IED>
</SCL>
