package Developer::Dashboard::File;

# Class methods on a path, or on a name from `dashboard files`.
use strict;
use warnings;
use Carp qw(croak);
use File::Basename ();
use File::Path ();
use File::Spec ();
use Developer::Dashboard::Places ();

my %own_aliases;

sub configure {
    my ( undef, %options ) = @_;
    %own_aliases = %{ $options{aliases} || {} };
    return 1;
}

sub all { return Developer::Dashboard::Places::all('files') }

# A word without a slash is a name, never a file in the current folder.
sub resolve {
    my ( undef, $file ) = @_;
    return undef if !length $file;
    return $file if $file =~ m{/} || File::Spec->file_name_is_absolute($file);
    return $own_aliases{$file}
      // Developer::Dashboard::Places::named( files => 'DEVELOPER_DASHBOARD_FILE_', $file );
}

sub _known {
    my ( $class, $file ) = @_;
    return $class->resolve($file)
      // croak "Unknown file '$file'. Write ./$file, or add it with: dashboard file add $file PATH";
}

sub exists {
    my ( $class, $file ) = @_;
    return -f ( $class->resolve($file) // '' ) ? 1 : 0;
}

sub read {
    my ( $class, $file ) = @_;
    return if !$class->exists($file);
    my $path = $class->resolve($file);
    open my $handle, '<:raw', $path or croak "Cannot read $path: $!";
    local $/;
    return scalar <$handle>;
}

sub cat { return shift->read(@_) }

# Only the owner can read what it creates. Text with wide characters is written as UTF-8.
sub write {
    my ( $class, $file, $text, $append ) = @_;
    my $path = $class->_known($file);
    $text //= '';
    utf8::encode($text) if $text =~ /[^\x00-\xFF]/;
    File::Path::make_path( File::Basename::dirname($path), { mode => 0700 } );
    my $mask   = umask 077;
    my $opened = open my $handle, $append ? '>>:raw' : '>:raw', $path;
    umask $mask;
    local $\;
    $opened && print( {$handle} $text ) && close $handle or croak "Cannot write $path: $!";
    return $path;
}

sub touch {
    my ( $class, $file ) = @_;
    my $path = $class->write( $file, '', 'append' );
    utime undef, undef, $path;
    return $path;
}

sub rm {
    my ( $class, $file ) = @_;
    my $path = $class->resolve($file) // return undef;
    unlink $path or $!{ENOENT} or croak "Cannot remove $path: $!";
    return $path;
}

sub AUTOLOAD { return shift->_known( our $AUTOLOAD =~ s/.*:://r ) }

sub DESTROY { }

1;
