//! Carries questions to the compiler, which is a JavaScript program, and its answers back.
#![allow(
    missing_docs,
    reason = "each field mirrors the one that `inquiry` documents"
)]

use napi::bindgen_prelude::Function;
use napi_derive::napi;

use super::text;
use crate::{Inquiry, Question, Reply};

/// The function that asks the compiler.
pub type Ask<'f> = Function<'f, JsInquiry, JsReply>;

#[napi(object, js_name = "Inquiry", object_from_js = false)]
pub struct JsInquiry {
    #[napi(ts_type = "Array<[file: string, text: string]>")]
    pub files: Vec<(String, String)>,
    #[napi(ts_type = "Array<[file: string, tsconfig: string | null]>")]
    pub roots: Vec<(String, Option<String>)>,
    pub draft: String,
    pub packages: String,
    #[napi(ts_type = "Array<Question>")]
    pub questions: Vec<JsQuestion>,
}

#[napi(object, js_name = "Question", object_from_js = false)]
pub struct JsQuestion {
    pub file: String,
    pub tsconfig: Option<String>,
    pub range: Vec<u32>,
    pub inherited: Option<Vec<u32>>,
    pub is_target: bool,
    pub generics: Vec<String>,
}

/// The answers, or with `refusal` the reason why there are none.
#[napi(object, js_name = "Reply", object_to_js = false)]
pub struct JsReply {
    pub answers: Vec<Option<String>>,
    pub declarations: String,
    pub refusal: Option<String>,
}

/// Asks the compiler. If it throws, the run goes on, and only the fields that need it are lost.
pub fn reply(ask: &Ask, inquiry: Inquiry) -> Reply {
    match ask.call(inquiry.into()) {
        Ok(JsReply {
            refusal: Some(reason),
            ..
        }) => Reply::Refused(reason),
        Ok(reply) => Reply::Answered(reply.answers, reply.declarations),
        Err(error) => Reply::Refused(format!("it failed: {}", error.reason)),
    }
}

impl From<Inquiry> for JsInquiry {
    fn from(inquiry: Inquiry) -> Self {
        Self {
            files: (inquiry.files.into_iter())
                .map(|(file, content)| (text(&file), content))
                .collect(),
            roots: (inquiry.roots.iter())
                .map(|(file, tsconfig)| (text(file), tsconfig.as_deref().map(text)))
                .collect(),
            draft: text(&inquiry.draft),
            packages: text(&inquiry.packages),
            questions: inquiry.questions.into_iter().map(Into::into).collect(),
        }
    }
}

impl From<Question> for JsQuestion {
    fn from(question: Question) -> Self {
        Self {
            file: text(&question.file),
            tsconfig: question.tsconfig.as_deref().map(text),
            range: question.range.into(),
            inherited: question.inherited.map(Vec::from),
            is_target: question.is_target,
            generics: question.generics,
        }
    }
}
