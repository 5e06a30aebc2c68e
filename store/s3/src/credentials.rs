//! Refusing settings under which object_store would ask a link-local address for credentials
//! unbidden. It does so whenever no other source is complete.

use object_store::aws::{AmazonS3Builder, AmazonS3ConfigKey as Key};

/// The settings that each source of credentials needs, in the order in which it is tried.
const SOURCES: [&[Key]; 5] = [
    &[Key::AccessKeyId, Key::SecretAccessKey],
    &[Key::WebIdentityTokenFile, Key::RoleArn],
    &[Key::ContainerCredentialsRelativeUri],
    &[Key::ContainerCredentialsFullUri, Key::ContainerAuthorizationTokenFile],
    &[Key::MetadataEndpoint],
];

/// What is wrong with the variables, by their names.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Incomplete {
    #[error("{given} is set, but {missing} is not")]
    HalfAPair { given: String, missing: String },
    #[error("{0} is empty: give it a value, or unset it")]
    Empty(String),
    #[error("there are no credentials: set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY")]
    NoSource,
}

/// Passes if requests go unsigned, or if the first source that is named is complete.
pub(crate) fn check(settings: &AmazonS3Builder) -> Result<(), Incomplete> {
    let value = |key: &Key| settings.get_config_value(key);
    let unsigned = value(&Key::SkipSignature).unwrap_or_default().to_ascii_lowercase();
    if ["1", "true", "on", "yes", "y"].contains(&unsigned.as_str()) {
        return Ok(());
    }
    let variable = |key: &Key| key.as_ref().to_ascii_uppercase();
    for source in SOURCES {
        let (given, missing): (Vec<&Key>, Vec<&Key>) =
            source.iter().partition(|key| value(key).is_some_and(|it| !it.is_empty()));
        match (given.first(), missing.first()) {
            (_, None) => return Ok(()),
            (Some(given), Some(missing)) => {
                return Err(Incomplete::HalfAPair {
                    given: variable(given),
                    missing: variable(missing),
                });
            }
            // object_store would take the empty values for credentials.
            (None, Some(empty)) if source.iter().all(|key| value(key).is_some()) => {
                return Err(Incomplete::Empty(variable(empty)));
            }
            (None, Some(_)) => {}
        }
    }
    Err(Incomplete::NoSource)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// No client is built, so nothing can be sent.
    fn check_variables(variables: &str) -> Result<(), String> {
        let pairs = variables.split_whitespace().map(|pair| pair.split_once('=').unwrap());
        check(&pairs.fold(AmazonS3Builder::new(), |settings, (name, value)| {
            settings.with_config(name.to_ascii_lowercase().parse().unwrap(), value)
        }))
        .map_err(|fault| fault.to_string())
    }

    #[test]
    fn half_a_pair_is_refused_by_the_name_of_the_other_half() {
        for [one, other] in [
            ["AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY"],
            ["AWS_WEB_IDENTITY_TOKEN_FILE", "AWS_ROLE_ARN"],
            ["AWS_CONTAINER_CREDENTIALS_FULL_URI", "AWS_CONTAINER_AUTHORIZATION_TOKEN_FILE"],
        ] {
            assert_eq!(check_variables(&format!("{one}=a {other}=b")), Ok(()));
            for (given, missing) in [(one, other), (other, one)] {
                let refusal = Err(format!("{given} is set, but {missing} is not"));
                for rest in ["", &format!("{missing}="), "AWS_METADATA_ENDPOINT=b"] {
                    assert_eq!(check_variables(&format!("{given}=a {rest}")), refusal);
                }
            }
        }
    }

    #[test]
    fn variables_that_name_no_source_are_refused() {
        for (variables, cause) in [
            ("", "there are no credentials"),
            ("AWS_SKIP_SIGNATURE=false", "there are no credentials"),
            ("AWS_SESSION_TOKEN=a", "there are no credentials"),
            ("AWS_METADATA_ENDPOINT=", "AWS_METADATA_ENDPOINT is empty"),
            ("AWS_ACCESS_KEY_ID= AWS_SECRET_ACCESS_KEY=", "AWS_ACCESS_KEY_ID is empty"),
        ] {
            assert!(check_variables(variables).unwrap_err().starts_with(cause), "{variables}");
        }
    }

    #[test]
    fn complete_source_passes_whatever_is_tried_after_it() {
        for variables in [
            "AWS_SKIP_SIGNATURE=True AWS_ROLE_ARN=a",
            "AWS_ACCESS_KEY_ID=a AWS_SECRET_ACCESS_KEY=b AWS_ROLE_ARN=c",
            "AWS_CONTAINER_CREDENTIALS_RELATIVE_URI=a",
            "AWS_METADATA_ENDPOINT=a AWS_ROLE_ARN=",
        ] {
            assert_eq!(check_variables(variables), Ok(()), "{variables}");
        }
    }
}
