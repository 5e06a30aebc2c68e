<?xml version="1.0" encoding="UTF-8"?>
<RIS_Message xmlns="http://www.ris.eu/nts/4.0.4.0">
  <identification>
    <from>Test</from>
    <originator>Test</originator>
    <country_code>BE</country_code>
    <language_code>EN</language_code>
    <date_issue>2026-05-01T09:00:00+02:00</date_issue>
  </identification>
  <ftm>
    <nts_number><organisation>Test</organisation><year>2026</year><number>1</number><serial_number>1</serial_number></nts_number>
    <subject_code>ANNOUN</subject_code>
    <validity_period><date_start>2026-06-01+02:00</date_start></validity_period>
    <contents>The gates are mended by night.</contents>
    <reason_code>REPAIR</reason_code>
    <object>
      <geo_object>
        <id>XXWEN00001LOCKS00050</id><name>Alder Lock</name><type_code>LCK</type_code>
        <coordinate><lat>54 42.258 N</lat><long>002 33.960 E</long></coordinate>
        <fairway_name>Wend</fairway_name>
      </geo_object>
      <limitation>
        <limitation_period><date_start>2026-06-08+02:00</date_start><date_end>2026-06-19+02:00</date_end><time_start>22:00:00</time_start><time_end>05:00:00</time_end><interval_code>WRK</interval_code></limitation_period>
        <limitation_code>OBSTRU</limitation_code>
      </limitation>
    </object>
  </ftm>
  <ftm>
    <nts_number><organisation>Test</organisation><year>2026</year><number>2</number><serial_number>1</serial_number></nts_number>
    <subject_code>ANNOUN</subject_code>
    <validity_period><date_start>2026-06-01+02:00</date_start></validity_period>
    <contents>The bank has slipped.</contents>
    <reason_code>REPAIR</reason_code>
    <fairway_section>
      <geo_object>
        <id>XXWEN000010000000002</id><id>XXWEN000010000000027</id><name>Wendmouth – Wendham</name><type_code>RIV</type_code>
        <coordinate><lat>54 42.078 N</lat><long>002 30.186 E</long></coordinate>
        <coordinate><lat>54 42.078 N</lat><long>002 32.280 E</long></coordinate>
        <fairway_name>Wend</fairway_name>
      </geo_object>
      <limitation>
        <limitation_period><date_start>2026-06-02+02:00</date_start><time_start>06:00:00</time_start><interval_code>CON</interval_code></limitation_period>
        <limitation_code>VESDRA</limitation_code><value>210</value><unit>cm</unit><indication_code>MAX</indication_code>
        <target_group><target_group_code>COM</target_group_code><direction_code>UPS</direction_code></target_group>
      </limitation>
    </fairway_section>
  </ftm>
</RIS_Message>
