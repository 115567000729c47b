namespace Tailcut.Adaptive;

/// <summary>Keeps a list of numbers in rising order.</summary>
internal static class SortedLists
{
    public static void InsertInOrder(this List<double> list, double value)
    {
        int place = list.BinarySearch(value);
        list.Insert(place < 0 ? ~place : place, value);
    }
}
