using Citations.Core.Requests;

namespace Citations.Core.Dialects.Shared;

/// <summary>Request fields that bring no sources, and that several dialects or the servers which imitate them share.</summary>
internal static class CommonFields
{
    public const string All = $"{Basics} {Sampling} {OutputFormat} {Accounting} {Routing}";

    private const string Basics = """
        model stream stream_options tools tool_choice parallel_tool_calls max_tool_calls
        max_tokens max_completion_tokens max_output_tokens max_new_tokens min_tokens num_predict num_ctx
        reasoning reasoning_effort reasoning_format include_reasoning thinking think enable_thinking thinking_budget verbosity
        """;

    // OpenAI's, and those of vLLM, SGLang, llama.cpp, Ollama and OpenRouter.
    private const string Sampling = """
        temperature top_p top_k top_a min_p typical_p tfs_z top_n_sigma seed random_seed n num_return_sequences best_of do_sample samplers
        frequency_penalty presence_penalty repetition_penalty repeat_penalty repeat_last_n length_penalty penalize_nl
        mirostat mirostat_tau mirostat_eta dynatemp_range dynatemp_exponent xtc_probability xtc_threshold
        dry_multiplier dry_base dry_allowed_length dry_penalty_last_n dry_sequence_breakers n_predict n_keep n_probs min_keep
        stop stop_sequences stop_token_ids include_stop_str_in_output no_stop_trim ignore_eos use_beam_search early_stopping
        logit_bias logprobs top_logprobs prompt_logprobs logits_processors allowed_token_ids bad_words
        skip_special_tokens spaces_between_special_tokens add_special_tokens truncate_prompt_tokens return_token_ids
        return_tokens_as_token_ids add_generation_prompt continue_final_message chat_template_kwargs echo
        separate_reasoning stream_reasoning thinking_token_budget timings_per_token options keep_alive
        repetition_detection reasoning_budget vllm_xargs mm_processor_kwargs id_slot num_gpu num_keep num_thread num_batch
        sampling_seed typ_p penalize_newline backend_sampling post_sampling_probs return_progress return_hidden_states lora lora_path
        """;

    private const string OutputFormat = """
        response_format format json_schema grammar regex ebnf structured_outputs structural_tag modalities image_config
        guided_json guided_regex guided_choice guided_grammar guided_decoding_backend guided_whitespace_pattern
        """;

    private const string Accounting = """
        user metadata store usage service_tier priority request_id safety_identifier trace debug client_metadata
        moderation storage_routing access_programs billing_policy fallback_credit_token
        cache_control cache_prompt cache_salt prompt_cache_key prompt_cache_retention prompt_cache_options
        """;

    private const string Routing = "models fallbacks provider route transforms";

    private static readonly KnownNames Schemas = new("guided_json json_schema structured_outputs format");

    /// <summary>Whether a request asks for JSON in the way of Chat Completions, or of a server that imitates it.</summary>
    public static bool AskForJson(JsonSlice request) =>
        request["response_format"]["type"].StartsWith("json_") || request.Names.Any(name => Schemas.Has(name) && IsSchema(name));

    private static bool IsSchema(JsonSlice name) => name.Is("structured_outputs")
        ? name.Value["json"].IsInUse() || name.Value["json_object"].IsInUse()
        : (name.Value.IsObject && !name.Value["type"].Is("text")) || name.Value.Is("json") || name.Value.StartsWith("{");
}
