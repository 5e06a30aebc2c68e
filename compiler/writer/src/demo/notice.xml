<?xml version="1.0" encoding="UTF-8"?>
<RIS_Message xmlns="http://www.ris.eu/nts/4.0.4.0">
  <identification>
    <from>senc</from>
    <originator>senc</originator>
    <country_code>XX</country_code>
    <language_code>EN</language_code>
    <date_issue>2025-03-01T09:00:00Z</date_issue>
  </identification>
  <ftm>
    <nts_number>
      <organisation>Wend</organisation>
      <year>2025</year>
      <number>1</number>
      <serial_number>0</serial_number>
    </nts_number>
    <subject_code>ANNOUN</subject_code>
    <validity_period>
      <date_start>2025-03-01Z</date_start>
    </validity_period>
    <contents>A dredger works below Highfield. This notice is fiction.</contents>
    <reason_code>DREDGE</reason_code>
    <fairway_section>
      <geo_object>
        <id>XXWEN000010000000086</id>
        <id>XXWEN000010000000090</id>
        <name>Highfield Reach</name>
        <type_code>RIV</type_code>
        <fairway_name>Wend</fairway_name>
      </geo_object>
      <limitation>
        <limitation_code>OVRTAK</limitation_code>
      </limitation>
      <limitation>
        <limitation_code>VESDRA</limitation_code>
        <value>240</value>
        <unit>cm</unit>
        <indication_code>MAX</indication_code>
      </limitation>
    </fairway_section>
  </ftm>
</RIS_Message>
