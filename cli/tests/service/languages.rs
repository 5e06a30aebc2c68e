//! senc's own words in the user's language.

use crate::support::{BUOY, Service, sea, senc, serve};

#[test]
fn pick_and_the_legend_speak_each_language() {
    let (_folder, service) = serve([sea()], &[]);
    let pick = |locale| {
        service.get(&format!("/pick?lon={}&lat={}&zoom=14&locale={locale}", BUOY[0], BUOY[1]))
    };
    for (locale, red, legend) in
        [("nl-BE", "rood", "Legenda"), ("de", "rot", "Legende"), ("fr", "rouge", "Légende")]
    {
        let answer = pick(locale).text();
        assert!(answer.contains(red) && answer.contains("BOYLAT"), "{answer}");
        assert!(
            service.get(&format!("/legend?format=html&locale={locale}")).text().contains(legend)
        );
    }
    assert_eq!(pick("hu").json()["parameter"], "locale");
}

#[test]
fn a_voyage_changes_its_words_and_keeps_its_codes() {
    let service = Service::start([""; 0]);
    let voyage = "/voyage?from=Wend@1&to=Wend@6&length=85&beam=9.5&draught=2&air_draught=5&depart=2027-03-01T12:00Z";
    let [english, dutch] =
        ["en", "nl"].map(|it| service.get(&format!("{voyage}&locale={it}")).text());
    assert!(
        english.contains("lock with a usable size")
            && dutch.contains("sluis met nuttige afmetingen"),
        "{dutch}"
    );
    let codes = |text: &str| {
        Vec::from_iter(
            text.split("\"code\":\"").skip(1).map(|it| it.split('"').next().unwrap().to_owned()),
        )
    };
    assert!(codes(&english).contains(&"lock".into()));
    assert_eq!(codes(&english), codes(&dutch));
    assert!(
        service
            .get("/search?q=Alder%20Lock&locale=nl")
            .text()
            .contains("\"class_name\":\"Sluiskolk")
    );
}

#[test]
fn a_file_adds_a_language_and_a_fault_in_it_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("hu.txt");
    std::fs::write(&file, "\u{feff}# Magyar\r\nLegend=Jelmagyarázat \r\n").unwrap();
    let service = Service::spawn(senc().args(["serve", "--translation"]).arg(&file));
    let page = service.get("/legend?format=html&locale=hu").text();
    assert!(page.contains("Jelmagyarázat") && page.contains("Notice marks"));

    std::fs::write(&file, "Legend = Jelmagyarázat\nSymbols\n").unwrap();
    let refusal = senc().args(["serve", "--translation"]).arg(&file).output().unwrap();
    let words = String::from_utf8(refusal.stderr).unwrap();
    assert!(
        !refusal.status.success() && words.contains("hu.txt") && words.contains("line 2"),
        "{words}"
    );
}
