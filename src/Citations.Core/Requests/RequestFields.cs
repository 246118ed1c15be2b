using System.Text.Json;

namespace Citations.Core.Requests;

internal static class RequestFields
{
    /// <summary>Whether a setting has any effect. An empty object can, by asking for a feature with its defaults.</summary>
    public static bool IsInUse(this JsonSlice value) =>
        value.HasValue && value.Type != JsonTokenType.False && (!value.IsArray || value.HasChildren);
}
