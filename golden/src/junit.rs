//! JUnit XML, which CI services show as a list of tests.

use crate::markup::escaped;

/// A document of named tests, each with the lines of its failure or none.
pub(crate) fn document(suite: &str, tests: &[(&str, &[String])]) -> String {
    let test = |(name, faults): &(&str, &[String])| {
        let failure = faults.first().map(|first| {
            format!(
                "<failure message=\"{}\">{}</failure>",
                escaped(first),
                escaped(&faults.join("\n"))
            )
        });
        let (name, failure) = (escaped(name), failure.unwrap_or_default());
        format!("<testcase classname=\"{suite}\" name=\"{name}\">{failure}</testcase>\n")
    };
    let failures = tests.iter().filter(|(_, faults)| !faults.is_empty()).count();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <testsuite name=\"{suite}\" tests=\"{}\" failures=\"{failures}\">\n{}</testsuite>\n",
        tests.len(),
        tests.iter().map(test).collect::<String>(),
    )
}
