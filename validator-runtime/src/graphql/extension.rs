//! Reports violations in a GraphQL response's `errors`.

use std::sync::Arc;

use async_graphql::extensions::{
    Extension, ExtensionContext, ExtensionFactory, NextExecute, NextSubscribe,
};
use async_graphql::futures_util::StreamExt;
use async_graphql::futures_util::stream::BoxStream;
use async_graphql::{
    Error, ErrorExtensionValues, ErrorExtensions, Name, Response, ServerError, Value,
};

use super::FieldError;
use crate::{Violation, Violations};

/// A schema extension that replaces each error made from [`Violations`] with one error for each
/// violation, in the form for clients. The [module](super) has an example.
#[derive(Clone, Copy, Debug, Default)]
pub struct ClientErrors;

impl ExtensionFactory for ClientErrors {
    fn create(&self) -> Arc<dyn Extension> {
        Arc::new(Self)
    }
}

#[async_graphql::async_trait::async_trait]
impl Extension for ClientErrors {
    async fn execute(
        &self,
        ctx: &ExtensionContext<'_>,
        operation: Option<&str>,
        next: NextExecute<'_>,
    ) -> Response {
        for_client(next.run(ctx, operation).await)
    }

    fn subscribe<'s>(
        &self,
        ctx: &ExtensionContext<'_>,
        stream: BoxStream<'s, Response>,
        next: NextSubscribe<'_>,
    ) -> BoxStream<'s, Response> {
        next.run(ctx, stream).map(for_client).boxed()
    }
}

fn for_client(mut response: Response) -> Response {
    response.errors = std::mem::take(&mut response.errors).into_iter().flat_map(split).collect();
    response
}

fn split(error: ServerError) -> Vec<ServerError> {
    let violations = match (error.source::<Violations>(), error.source::<Violation>()) {
        (Some(all), _) => &all[..],
        (None, Some(one)) => std::slice::from_ref(one),
        (None, None) => return vec![error],
    };
    // The resolver's own extensions stay.
    let mut shared = error.extensions.clone().unwrap_or_default();
    shared.unset("violations");
    shared.unset("paths");
    let one = |violation: &Violation| ServerError {
        message: violation.message(),
        source: Some(Arc::new(violation.clone())),
        locations: error.locations.clone(),
        path: error.path.clone(),
        extensions: Some(with_extensions(shared.clone(), violation)),
    };
    violations.iter().map(one).collect()
}

fn with_extensions(
    mut values: ErrorExtensionValues,
    violation: &Violation,
) -> ErrorExtensionValues {
    for (name, value) in FieldError::from(violation).extensions() {
        values.set(name, value);
    }
    values
}

impl ErrorExtensions for Violation {
    fn extend(&self) -> Error {
        Error {
            message: self.message(),
            source: Some(Arc::new(self.clone())),
            extensions: Some(with_extensions(ErrorExtensionValues::default(), self)),
        }
    }
}

/// The first violation's error, with all of them in `extensions.violations`.
impl ErrorExtensions for Violations {
    fn extend(&self) -> Error {
        let listed = |violation: &Violation| {
            let members = FieldError::from(violation).extensions().into_iter();
            let members = members.chain([("message", violation.message().into())]);
            Value::Object(members.map(|(name, value)| (Name::new(name), value)).collect())
        };
        let mut error = self.first().map_or_else(|| Error::new(""), Violation::extend);
        let extensions = error.extensions.get_or_insert_default();
        extensions.set("violations", Value::List(self.iter().map(listed).collect()));
        Error { source: Some(Arc::new(self.clone())), ..error }
    }
}
