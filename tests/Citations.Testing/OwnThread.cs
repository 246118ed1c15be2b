namespace Citations.Testing;

/// <summary>Stands in for a socket's thread, which is not one of the pool's.</summary>
public static class OwnThread
{
    public static Task<T> RunAsync<T>(Func<Task<T>> work) => Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default).Unwrap();
}
