<?xml version="1.0" encoding="UTF-8"?>
<!-- The traffic of substation.dot. It has what says who sends to whom, and no single-line diagram or data types. -->
<SCL xmlns="http://www.iec.ch/61850/2003/SCL" version="2007" revision="B" release="4">
  <Header id="Backstop example"/>
  <Communication>
    <SubNetwork name="Ring" type="8-MMS">
      <ConnectedAP iedName="BUSBAR" apName="P1">
        <Address>
          <P type="IP">10.0.0.1</P>
          <P type="IP-SUBNET">255.255.255.0</P>
        </Address>
        <GSE ldInst="PROT" cbName="Trip">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-01</P>
            <P type="APPID">0001</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
        </GSE>
      </ConnectedAP>
      <ConnectedAP iedName="PROT1" apName="P1">
        <Address>
          <P type="IP">10.0.0.2</P>
          <P type="IP-SUBNET">255.255.255.0</P>
        </Address>
        <GSE ldInst="PROT" cbName="Trip">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-02</P>
            <P type="APPID">0002</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
        </GSE>
      </ConnectedAP>
      <ConnectedAP iedName="PROT2" apName="P1">
        <Address>
          <P type="IP">10.0.0.3</P>
          <P type="IP-SUBNET">255.255.255.0</P>
        </Address>
        <GSE ldInst="PROT" cbName="Trip">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-03</P>
            <P type="APPID">0003</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
        </GSE>
      </ConnectedAP>
      <ConnectedAP iedName="BREAKER1" apName="P1">
        <Address>
          <P type="IP">10.0.0.4</P>
          <P type="IP-SUBNET">255.255.255.0</P>
        </Address>
        <GSE ldInst="CTRL" cbName="Position">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-04</P>
            <P type="APPID">0004</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
        </GSE>
      </ConnectedAP>
      <ConnectedAP iedName="BREAKER2" apName="P1">
        <Address>
          <P type="IP">10.0.0.5</P>
          <P type="IP-SUBNET">255.255.255.0</P>
        </Address>
        <GSE ldInst="CTRL" cbName="Position">
          <Address>
            <P type="MAC-Address">01-0C-CD-01-00-05</P>
            <P type="APPID">0005</P>
            <P type="VLAN-ID">000</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
        </GSE>
      </ConnectedAP>
      <ConnectedAP iedName="MU1" apName="P1">
        <Address>
          <P type="IP">10.0.0.6</P>
          <P type="IP-SUBNET">255.255.255.0</P>
        </Address>
        <SMV ldInst="MU" cbName="Samples">
          <Address>
            <P type="MAC-Address">01-0C-CD-04-00-01</P>
            <P type="APPID">4001</P>
            <P type="VLAN-ID">007</P>
            <P type="VLAN-PRIORITY">4</P>
          </Address>
        </SMV>
      </ConnectedAP>
    </SubNetwork>
  </Communication>
  <IED name="BUSBAR" desc="Busbar protection">
    <AccessPoint name="P1">
      <Server>
        <Authentication/>
        <LDevice inst="PROT">
          <LN0 lnClass="LLN0" inst="" lnType="LLN0">
            <DataSet name="TripData">
              <FCDA ldInst="PROT" lnClass="PTRC" lnInst="1" doName="Tr" daName="general" fc="ST"/>
            </DataSet>
            <Inputs>
              <ExtRef iedName="MU1" ldInst="MU" lnClass="TCTR" lnInst="1" doName="Amp" daName="instMag.i"
                      serviceType="SMV" srcLDInst="MU" srcCBName="Samples"/>
              <ExtRef iedName="BREAKER1" ldInst="CTRL" lnClass="XCBR" lnInst="1" doName="Pos" daName="stVal"
                      serviceType="GOOSE" srcLDInst="CTRL" srcCBName="Position"/>
              <ExtRef iedName="BREAKER2" ldInst="CTRL" lnClass="XCBR" lnInst="1" doName="Pos" daName="stVal"
                      serviceType="GOOSE" srcLDInst="CTRL" srcCBName="Position"/>
            </Inputs>
            <GSEControl name="Trip" datSet="TripData" appID="BUSBAR" confRev="1"/>
          </LN0>
          <LN lnClass="PTRC" inst="1" lnType="PTRC"/>
        </LDevice>
      </Server>
    </AccessPoint>
  </IED>
  <IED name="PROT1" desc="Protection of line 1">
    <AccessPoint name="P1">
      <Server>
        <Authentication/>
        <LDevice inst="PROT">
          <LN0 lnClass="LLN0" inst="" lnType="LLN0">
            <DataSet name="TripData">
              <FCDA ldInst="PROT" lnClass="PTRC" lnInst="1" doName="Tr" daName="general" fc="ST"/>
            </DataSet>
            <Inputs>
              <ExtRef iedName="MU1" ldInst="MU" lnClass="TCTR" lnInst="1" doName="Amp" daName="instMag.i"
                      serviceType="SMV" srcLDInst="MU" srcCBName="Samples"/>
              <ExtRef iedName="BREAKER1" ldInst="CTRL" lnClass="XCBR" lnInst="1" doName="Pos" daName="stVal"
                      serviceType="GOOSE" srcLDInst="CTRL" srcCBName="Position"/>
            </Inputs>
            <GSEControl name="Trip" datSet="TripData" appID="PROT1" confRev="1"/>
          </LN0>
          <LN lnClass="PTRC" inst="1" lnType="PTRC"/>
        </LDevice>
      </Server>
    </AccessPoint>
  </IED>
  <IED name="PROT2" desc="Protection of line 2">
    <AccessPoint name="P1">
      <Server>
        <Authentication/>
        <LDevice inst="PROT">
          <LN0 lnClass="LLN0" inst="" lnType="LLN0">
            <DataSet name="TripData">
              <FCDA ldInst="PROT" lnClass="PTRC" lnInst="1" doName="Tr" daName="general" fc="ST"/>
            </DataSet>
            <Inputs>
              <ExtRef iedName="BREAKER2" ldInst="CTRL" lnClass="XCBR" lnInst="1" doName="Pos" daName="stVal"
                      serviceType="GOOSE" srcLDInst="CTRL" srcCBName="Position"/>
            </Inputs>
            <GSEControl name="Trip" datSet="TripData" appID="PROT2" confRev="1"/>
          </LN0>
          <LN lnClass="PTRC" inst="1" lnType="PTRC"/>
        </LDevice>
      </Server>
    </AccessPoint>
  </IED>
  <IED name="BREAKER1" desc="Breaker of line 1">
    <AccessPoint name="P1">
      <Server>
        <Authentication/>
        <LDevice inst="CTRL">
          <LN0 lnClass="LLN0" inst="" lnType="LLN0">
            <DataSet name="PositionData">
              <FCDA ldInst="CTRL" lnClass="XCBR" lnInst="1" doName="Pos" daName="stVal" fc="ST"/>
            </DataSet>
            <Inputs>
              <ExtRef iedName="PROT1" ldInst="PROT" lnClass="PTRC" lnInst="1" doName="Tr" daName="general"
                      serviceType="GOOSE" srcLDInst="PROT" srcCBName="Trip"/>
              <ExtRef iedName="BUSBAR" ldInst="PROT" lnClass="PTRC" lnInst="1" doName="Tr" daName="general"
                      serviceType="GOOSE" srcLDInst="PROT" srcCBName="Trip"/>
            </Inputs>
            <GSEControl name="Position" datSet="PositionData" appID="BREAKER1" confRev="1"/>
          </LN0>
          <LN lnClass="XCBR" inst="1" lnType="XCBR"/>
        </LDevice>
      </Server>
    </AccessPoint>
  </IED>
  <IED name="BREAKER2" desc="Breaker of line 2">
    <AccessPoint name="P1">
      <Server>
        <Authentication/>
        <LDevice inst="CTRL">
          <LN0 lnClass="LLN0" inst="" lnType="LLN0">
            <DataSet name="PositionData">
              <FCDA ldInst="CTRL" lnClass="XCBR" lnInst="1" doName="Pos" daName="stVal" fc="ST"/>
            </DataSet>
            <Inputs>
              <ExtRef iedName="PROT2" ldInst="PROT" lnClass="PTRC" lnInst="1" doName="Tr" daName="general"
                      serviceType="GOOSE" srcLDInst="PROT" srcCBName="Trip"/>
              <ExtRef iedName="BUSBAR" ldInst="PROT" lnClass="PTRC" lnInst="1" doName="Tr" daName="general"
                      serviceType="GOOSE" srcLDInst="PROT" srcCBName="Trip"/>
            </Inputs>
            <GSEControl name="Position" datSet="PositionData" appID="BREAKER2" confRev="1"/>
          </LN0>
          <LN lnClass="XCBR" inst="1" lnType="XCBR"/>
        </LDevice>
      </Server>
    </AccessPoint>
  </IED>
  <IED name="MU1" desc="Merging unit of line 1">
    <AccessPoint name="P1">
      <Server>
        <Authentication/>
        <LDevice inst="MU">
          <LN0 lnClass="LLN0" inst="" lnType="LLN0">
            <DataSet name="SamplesData">
              <FCDA ldInst="MU" lnClass="TCTR" lnInst="1" doName="Amp" daName="instMag.i" fc="MX"/>
            </DataSet>
            <SampledValueControl name="Samples" datSet="SamplesData" smvID="MU1" smpRate="96" nofASDU="1" confRev="1">
              <SmvOpts/>
            </SampledValueControl>
          </LN0>
          <LN lnClass="TCTR" inst="1" lnType="TCTR"/>
        </LDevice>
      </Server>
    </AccessPoint>
  </IED>
</SCL>
