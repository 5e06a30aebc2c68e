<?xml version="1.0" encoding="UTF-8"?>
<RIS_Message xmlns="https://ris.cesni.eu/_assets/NtS_XSD/6.0.6.0">
  <identification>
    <from>Test</from>
    <publisher>Test</publisher>
    <country_code>BE</country_code>
    <language_code>EN</language_code>
    <date_issue>2026-05-01T09:00:00+02:00</date_issue>
  </identification>
  <ftm>
    <nts_number><organisation>Test</organisation><year>2026</year><number>1</number><serial_number>1</serial_number></nts_number>
    <subject_code>ANNOUN</subject_code>
    <validity_period><date_start>2026-06-01+02:00</date_start></validity_period>
    <contents language="EN">The gates are mended by night.</contents>
    <reason_code>REPAIR</reason_code>
    <ftm_limitation_group>
      <object>
        <geo_location>
          <location>
            <isrs_code>XXWEN00001LOCKS00050</isrs_code><type_code>LCK</type_code><un_locode>XXWEN</un_locode>
            <fairway_section_code>00001</fairway_section_code><object_reference_code>LOCKS</object_reference_code><fairway_hectometre>50</fairway_hectometre>
            <coordinate><lat>54.704300</lat><long>2.566000</long></coordinate>
          </location>
          <localisation_name><object_name language="EN">Alder Lock</object_name></localisation_name>
        </geo_location>
        <fairway_name language="EN">Wend</fairway_name>
      </object>
      <limitation_group>
        <limitation>
          <limitation_code>OBSTRU</limitation_code>
        </limitation>
        <limitation_period><calendar>BEGIN:VCALENDAR
BEGIN:VEVENT
DTSTART;TZID=Europe/Brussels:20260608T220000
DTEND;TZID=Europe/Brussels:20260609T050000
RRULE:FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR;UNTIL=20260619T200000Z
END:VEVENT
END:VCALENDAR</calendar></limitation_period>
      </limitation_group>
    </ftm_limitation_group>
  </ftm>
  <ftm>
    <nts_number><organisation>Test</organisation><year>2026</year><number>2</number><serial_number>1</serial_number></nts_number>
    <subject_code>ANNOUN</subject_code>
    <validity_period><date_start>2026-06-01+02:00</date_start></validity_period>
    <contents language="EN">The bank has slipped.</contents>
    <reason_code>REPAIR</reason_code>
    <ftm_limitation_group>
      <network_part>
        <geo_location_from>
          <location>
            <isrs_code>XXWEN000010000000002</isrs_code><type_code>DMR</type_code><un_locode>XXWEN</un_locode>
            <fairway_section_code>00001</fairway_section_code><object_reference_code>00000</object_reference_code><fairway_hectometre>2</fairway_hectometre>
            <coordinate><lat>54.701300</lat><long>2.503100</long></coordinate>
          </location>
          <localisation_name><object_name language="EN">Wendmouth</object_name></localisation_name>
        </geo_location_from>
        <geo_location_to>
          <location>
            <isrs_code>XXWEN000010000000027</isrs_code><type_code>DMR</type_code><un_locode>XXWEN</un_locode>
            <fairway_section_code>00001</fairway_section_code><object_reference_code>00000</object_reference_code><fairway_hectometre>27</fairway_hectometre>
            <coordinate><lat>54.701300</lat><long>2.538000</long></coordinate>
          </location>
          <localisation_name><object_name language="EN">Wendham</object_name></localisation_name>
        </geo_location_to>
        <fairway_name language="EN">Wend</fairway_name>
        <type_code>RIV</type_code>
      </network_part>
      <limitation_group>
        <limitation>
          <limitation_code>VESDRA</limitation_code><value>210</value><unit>cm</unit><indication_code>MAX</indication_code>
          <target_group><target_group_code>COM</target_group_code><direction_code>UPS</direction_code></target_group>
        </limitation>
        <limitation_period><calendar>BEGIN:VCALENDAR
BEGIN:VEVENT
DTSTART:20260602T040000Z
END:VEVENT
END:VCALENDAR</calendar></limitation_period>
      </limitation_group>
    </ftm_limitation_group>
  </ftm>
</RIS_Message>
