//! What every chart route needs from its request: a version of the store, and the parameters.

use std::sync::{Arc, OnceLock};

use axum::extract::{FromRequestParts, RawPathParams};
use axum::http::request::Parts;
use axum::http::uri::Authority;
use axum::http::{HeaderMap, HeaderValue, header};
use axum::response::Response;
use senc_navigation::Health;
use senc_preslib::internal::LibraryInternals;
use senc_renderer::internal::{
    AtlasInternals, Live, RendererInternals, Setting, SettingsInternals, need_waterways,
    resolve_waterway,
};
use senc_renderer::{Atlas, Invalid, Parameters, Settings};

use crate::answer::{Answer, Keep};
use crate::app::App;
use crate::keys::Key;
use crate::pool::Lane;
use crate::problem::Problem;

pub(crate) const MOST_RESULTS: usize = 200;

pub(crate) struct ChartRequest {
    pub(crate) app: Arc<App>,
    pub(crate) atlas: Arc<Atlas>,
    /// The parameters of the query, overridden by those of the path.
    pub(crate) parameters: Parameters,
    /// The path is under `/v/{version}`.
    versioned: bool,
    key: Option<Key>,
    authority: Option<Authority>,
    headers: HeaderMap,
    /// For each feed that the answer depends on: its header, and its state.
    feeds: OnceLock<Vec<(&'static str, &'static str)>>,
}

impl FromRequestParts<Arc<App>> for ChartRequest {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, app: &Arc<App>) -> Result<Self, Problem> {
        let path = RawPathParams::from_request_parts(parts, app).await;
        let path = path.map_err(|_| Invalid::new("the path", parts.uri.path(), "UTF-8"))?;
        let query = form_urlencoded::parse(parts.uri.query().unwrap_or_default().as_bytes());
        let mut parameters: Parameters = query.collect();
        let mut version = None;
        for (name, value) in &path {
            match name {
                "version" => {
                    version =
                        Some(value.parse().map_err(|_| {
                            Invalid::new(name, value, "a number that /versions lists")
                        })?)
                }
                _ => parameters.set(name, value),
            }
        }
        let atlas = match version {
            Some(version) => app.versions.get_pinned(version, parameters.get("build")).await?,
            None => app.versions.current(),
        };
        let (authority, headers) =
            (parts.uri.authority().cloned(), std::mem::take(&mut parts.headers));
        Ok(Self {
            app: app.clone(),
            atlas,
            parameters,
            versioned: version.is_some(),
            key: parts.extensions.remove(),
            authority,
            headers,
            feeds: OnceLock::new(),
        })
    }
}

impl ChartRequest {
    /// A parameter of the route's path.
    pub(crate) fn segment(&self, name: &str) -> &str {
        self.parameters.get(name).unwrap_or_default()
    }

    /// The path's `{file}`, as its stem and its extension.
    pub(crate) fn file(&self) -> (&str, &str) {
        let file = self.segment("file");
        file.rsplit_once('.').unwrap_or((file, ""))
    }

    pub(crate) fn settings(&self) -> Result<Settings, Problem> {
        let settings = self.app.settings(&self.parameters)?;
        self.check(&settings)?;
        self.depend_on(&settings, settings.needs_feeds());
        Ok(settings)
    }

    /// The same with all that the feeds say, for an answer that depends on gauges or on notices
    /// whatever the settings show.
    pub(crate) fn settings_with_feeds(
        &self,
        [gauges, notices]: [bool; 2],
    ) -> Result<Settings, Problem> {
        let mut settings = self.app.settings(&self.parameters)?;
        self.check(&settings)?;
        let needs_gauges = gauges || settings.needs_feeds()[0];
        settings.follow_all(&self.app.live());
        self.depend_on(&settings, [needs_gauges, notices]);
        Ok(settings)
    }

    /// Refuses the classes and the language that this server lacks.
    pub(crate) fn check(&self, settings: &Settings) -> Result<(), Invalid> {
        self.atlas.renderer().locale(settings)?;
        settings.check_classes(self.atlas.renderer().library().rules().catalogue())
    }

    fn depend_on(&self, settings: &Settings, needs: [bool; 2]) {
        if needs != [false; 2] {
            let Live { readings, bulletin } = settings.live();
            let states = [readings.map(|it| it.health), bulletin.map(|it| it.health)];
            let all = ["senc-gauges", "senc-notices"]
                .into_iter()
                .zip(states.map(|it| it.map_or("none", Health::name)));
            self.feeds.get_or_init(|| all.zip(needs).filter(|it| it.1).map(|it| it.0).collect());
        }
    }

    /// The query's `limit` on the features of an answer.
    pub(crate) fn limit(&self, default: usize) -> Result<usize, Invalid> {
        self.parameters.get("limit").map_or(Ok(default), |text| {
            let limit = text.parse().ok().filter(|limit| (1..=MOST_RESULTS).contains(limit));
            limit.ok_or_else(|| Invalid::new("limit", text, format!("1 to {MOST_RESULTS}")))
        })
    }

    pub(crate) fn lane_for_waterways(&self) -> &Lane {
        self.app.pool.for_small_job(self.atlas.navigator().has_waterways())
    }

    /// Turns a place or a bearing that is given by waterway into plain numbers.
    pub(crate) async fn resolve_waterway(&mut self) -> Result<(), Problem> {
        if need_waterways(&self.parameters) {
            let (atlas, mut parameters) = (self.atlas.clone(), self.parameters.clone());
            let resolve = move || {
                Ok(resolve_waterway(atlas.navigator().waterways()?, &mut parameters)
                    .map(|()| parameters)?)
            };
            self.parameters = self.lane_for_waterways().run(resolve).await?;
        }
        Ok(())
    }

    /// Whether the client names a media type in its `Accept` header.
    pub(crate) fn accepts(&self, media_type: &str) -> bool {
        self.headers
            .get(header::ACCEPT)
            .and_then(|it| it.to_str().ok())
            .is_some_and(|it| it.contains(media_type))
    }

    /// Responds with something drawn from the chart.
    pub(crate) fn respond_drawn(&self, answer: Answer) -> Response {
        let pinned = self.versioned
            && self.parameters.get("date").is_some()
            && self.parameters.get("build") == Some(&self.app.build(&self.atlas))
            // `updates_since` draws from an earlier version too, which `build` does not cover.
            && self.settings().is_ok_and(|settings| !settings.marks_updates());
        // Feeds change while the URL stays the same.
        match pinned && self.feeds.get().is_none() {
            true => answer.respond(&self.headers, Keep::Forever),
            false => self.respond(answer),
        }
    }

    pub(crate) fn respond(&self, answer: Answer) -> Response {
        let mut response = answer.respond(&self.headers, Keep::UntilChanged);
        for (name, state) in self.feeds.get().into_iter().flatten() {
            response.headers_mut().insert(*name, HeaderValue::from_static(state));
        }
        response
    }

    /// The address of the server's root, as this client reaches it.
    pub(crate) fn base_url(&self) -> String {
        if let Some(url) = &self.app.config.public_url {
            return url.as_str().to_owned();
        }
        let host = || self.headers.get(header::HOST)?.to_str().ok()?.parse::<Authority>().ok();
        let authority = self.authority.clone().or_else(host);
        format!("http://{}", authority.as_ref().map_or("localhost", Authority::as_str))
    }

    /// A URL for `path` that passes this request's settings on, and pins all else that a drawing
    /// depends on, so that its answers can be cached for good.
    pub(crate) fn pinned_url(&self, path: &str, settings: &Settings) -> String {
        let mut query = self.passed_on(&["palette", "category", "date"]);
        query
            .append_pair("date", &settings.date().to_string())
            .append_pair("build", &self.app.build(&self.atlas));
        format!(
            "{}/v/{}{path}?{}",
            self.base_url(),
            self.atlas.snapshot().version(),
            query.finish()
        )
    }

    /// A URL for `path` that keeps this request's version, settings and key, and ends where a
    /// client can add parameters.
    pub(crate) fn endpoint(&self, path: &str) -> String {
        let version = self.atlas.snapshot().version();
        let version = if self.versioned { format!("/v/{version}") } else { String::new() };
        let query = self.passed_on(&["palette", "category"]).finish();
        let end = if query.is_empty() { "" } else { "&" };
        format!("{}{version}{path}?{query}{end}", self.base_url())
    }

    /// Makes URLs of paths. They keep this request's key and date, and none of its other settings.
    pub(crate) fn linker(&self) -> impl Fn(&str) -> String + Send + use<> {
        let mut query = form_urlencoded::Serializer::new(String::new());
        query
            .extend_pairs(self.parameters.get("date").map(|date| ("date", date)))
            .extend_pairs(self.key.iter().map(|key| (Key::PARAMETER, &key.secret)));
        let (base, query) = (self.base_url(), query.finish());
        move |path| format!("{base}{path}{}{query}", if query.is_empty() { "" } else { "?" })
    }

    /// A query of the request's key and its settings, without those named in `except`.
    fn passed_on(&self, except: &[&str]) -> form_urlencoded::Serializer<'static, String> {
        let is_setting = |name: &str| name == "profile" || Setting::find(name).is_some();
        let settings =
            self.parameters.iter().filter(|(name, _)| is_setting(name) && !except.contains(name));
        let mut query = form_urlencoded::Serializer::new(String::new());
        query
            .extend_pairs(settings)
            .extend_pairs(self.key.iter().map(|key| (Key::PARAMETER, &key.secret)));
        query
    }
}
