using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;

namespace Citations.Yarp.Resilience;

/// <summary>An error that was dropped for a retry. It is the client's answer after all if no later attempt gets through.</summary>
internal sealed record DroppedResponse(int Status, KeyValuePair<string, StringValues>[] Headers, byte[] Body)
{
    private const int LargestBody = 64 << 10;

    private static readonly TimeSpan LongestRead = TimeSpan.FromSeconds(1);

    /// <summary>Returns null for a body that is too large or too slow to keep.</summary>
    public static async Task<DroppedResponse?> KeepAsync(HttpResponseMessage upstream, HttpResponse copied)
    {
        using var deadline = new CancellationTokenSource(LongestRead);
        try
        {
            await upstream.Content.LoadIntoBufferAsync(LargestBody, deadline.Token);
            return new(copied.StatusCode, [.. copied.Headers], await upstream.Content.ReadAsByteArrayAsync(deadline.Token));
        }
        catch (Exception error) when (error is HttpRequestException or IOException or OperationCanceledException)
        {
            return null;
        }
    }

    public Task SendAsync(HttpResponse response)
    {
        response.Clear();
        Array.ForEach(Headers, response.Headers.Add);
        (response.StatusCode, response.ContentLength) = (Status, Body.Length);
        return response.Body.WriteAsync(Body).AsTask();
    }
}
