<?xml version='1.0'?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- Two UAVs reach an edge server through one mast. A satellite link leads on to the sink. -->
<platform version="4.1">
  <zone id="farm" routing="Floyd">
    <host id="east" speed="100Mf"/>
    <host id="west" speed="100Mf"/>
    <host id="barn" speed="1Gf">
      <!-- Idle, just above idle, and fully loaded. -->
      <prop id="wattage_per_state" value="4:5:15"/>
    </host>
    <host id="cloud" speed="100Gf"/>
    <router id="mast"/>

    <!-- The scenario's coverage replaces the bandwidth of the first link of each UAV. -->
    <link id="east-radio" bandwidth="1Mbps" latency="2ms"/>
    <link id="west-radio" bandwidth="1Mbps" latency="2ms"/>
    <link id="cable" bandwidth="10Mbps" latency="1ms"/>
    <link id="satellite" bandwidth="2.4kbps" latency="600ms">
      <prop id="wattage_range" value="1:8"/>
    </link>

    <route src="east" dst="mast"><link_ctn id="east-radio"/></route>
    <route src="west" dst="mast"><link_ctn id="west-radio"/></route>
    <route src="mast" dst="barn"><link_ctn id="cable"/></route>
    <route src="barn" dst="cloud"><link_ctn id="satellite"/></route>
  </zone>
</platform>
